// Says which Python type each part of an answer becomes. The answer's schema tells a record, whose keys become
// attributes, from a dict by name, and marks some numbers. Any other string is told by its place, since "1" may be a name.

import { readFileSync } from 'node:fs';
import { isRecord } from '../model/instance-data.js';
import { packageFile } from '../support/paths.js';
import type { Tagged } from './protocol.js';

interface Schema {
  $ref?: string;
  type?: string | string[];
  pattern?: string;
  anyOf?: Schema[];
  items?: Schema | Schema[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  definitions?: Record<string, Schema>;
}

/** A string on its own is a number if it reads as one, except under these keys. */
const TEXT_KEYS = new Set([
  ...['agent', 'other', 'item', 'to', 'where', 'reading'],
  ...['name', 'id', 'note', 'source', 'title', 'text', 'file'],
]);
/** A string in a list is a name, except under these. */
const NUMBER_LISTS = new Set(['survivors', 'between', 'polynomial', 'item', 'later']);
const NUMBER = /^(-?\d+)(?:\/(\d+)|\.(\d+))?$/;

/** All the schemas that may describe one place of an answer. */
class Place {
  readonly isDict: boolean;
  readonly isNumber: boolean;
  private readonly forms: Schema[];
  private readonly inner = new Map<string, Place>();

  constructor(
    schemas: Schema[],
    private readonly definitions: Record<string, Schema>,
  ) {
    const formsOf = (schema: Schema): Schema[] => {
      if (schema.$ref) return formsOf(definitions[decodeURIComponent(schema.$ref.replace(/.*\//, ''))]);
      return schema.anyOf ? schema.anyOf.flatMap(formsOf) : [schema];
    };
    this.forms = [...new Set(schemas.flatMap(formsOf))];
    this.isDict = this.forms.some(
      ({ properties, additionalProperties }) => !properties && isRecord(additionalProperties),
    );
    const types = this.forms.flatMap((form) => ('const' in form ? [] : (form.type ?? [])));
    this.isNumber =
      this.forms.some(({ pattern }) => pattern !== undefined) ||
      (types.includes('string') && (types.includes('number') || types.includes('integer')));
  }

  entries(): Place {
    return this.within('[]', ({ items = [] }) => [items].flat());
  }

  at(key: string): Place {
    if (this.isDict)
      return this.within('{}', ({ additionalProperties: each }) => (typeof each === 'object' ? [each] : []));
    return this.within(key, ({ properties }) => (properties?.[key] ? [properties[key]] : []));
  }

  private within(step: string, schemasIn: (form: Schema) => Schema[]): Place {
    const place = this.inner.get(step) ?? new Place(this.forms.flatMap(schemasIn), this.definitions);
    this.inner.set(step, place);
    return place;
  }
}

const answers = new Map<string, Place>();

function answerOf(command: string): Place {
  const known = answers.get(command);
  if (known) return known;
  const schema: Schema = JSON.parse(readFileSync(packageFile(`schemas/answers/${command}.schema.json`), 'utf8'));
  answers.set(command, new Place([schema], schema.definitions ?? {}));
  return answerOf(command);
}

/** Python refuses to read very long decimal numbers. */
function exact(text: string): Tagged {
  const [, units, below, decimals = ''] = NUMBER.exec(text) ?? [];
  if (units === undefined) return text;
  const denominator = below === undefined ? 10n ** BigInt(decimals.length) : BigInt(below);
  return { exact: [BigInt(units + decimals).toString(16), denominator.toString(16)] };
}

/** The sides of a comparison such as `i != j` are names. */
function comparesNames({ formula, where }: Record<string, unknown>): boolean {
  return isRecord(where) && Object.hasOwn(where, `${formula}`.split(' ')[0]);
}

/** `key` is the nearest key of a record above the value. With `isText`, only the schema can make it a number. */
function tagged(value: unknown, place: Place, key: string, isText: boolean, inList = false): Tagged {
  if (Array.isArray(value)) return value.map((entry) => tagged(entry, place.entries(), key, isText, true));
  if (isRecord(value)) {
    const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
    if (place.isDict)
      return { dict: entries.map(([name, entry]) => [name, tagged(entry, place.at(name), key, isText)]) };
    const holdsText = (inner: string): boolean => isText || inner === 'question' || comparesNames(value);
    return {
      record: entries.map(([inner, entry]) => [inner, tagged(entry, place.at(inner), inner, holdsText(inner))]),
    };
  }
  if (typeof value === 'number') return place.isNumber && (!isText || inList) ? exact(`${value}`) : value;
  if (typeof value !== 'string') return (value ?? null) as Tagged;
  const isNumber = place.isNumber || (!isText && (inList ? NUMBER_LISTS.has(key) : !TEXT_KEYS.has(key)));
  return isNumber ? exact(value) : value;
}

/** `files` are the contents of the files that were asked for with `True`. */
export function taggedAnswer(command: string, answer: object, files: [string, Tagged][] = []): Tagged {
  const { record } = tagged(answer, answerOf(command), '', false) as { record: [string, Tagged][] };
  return { record: [...record, ...files] };
}

export const taggedInstance = (data: object): Tagged => tagged(data, answerOf('shrink').at('instance'), '', false);
