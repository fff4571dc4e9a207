import { posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { LIMITS } from '../../support/limits.js';
import { damaged, Zip } from './zip.js';

export type Attributes = Record<string, string | undefined>;

/** Tags and attributes come without their namespace prefixes. `parent` is the enclosing tag. */
export interface Visitor {
  open?(tag: string, attributes: Attributes, parent: string | undefined): void;
  /** `text` is what stood directly before the closing tag. */
  close?(tag: string, text: string, parent: string | undefined): void;
}

export interface Relationship {
  id?: string;
  /** The last word of its address, which the strict and the transitional standard share. */
  type: string;
  part: string;
}

/** The XML parts of an .xlsx file, each unzipped when it is visited. */
export class Workbook {
  private readonly zip: Zip;

  constructor(bytes: Buffer) {
    this.zip = new Zip(bytes);
  }

  /** The parts that a part refers to. The empty name stands for the file as a whole. */
  relationships(part: string): Relationship[] {
    const folder = posix.dirname(`/${part}`);
    const found: Relationship[] = [];
    this.visit(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
      open(_, { Id: id, Type = '', Target }) {
        if (Target === undefined) return;
        found.push({
          id,
          type: posix.basename(Type),
          part: posix.resolve(folder, Target.replaceAll('\\', '/')).slice(1),
        });
      },
    });
    return found;
  }

  /** Walks a part, and says whether the workbook has it. */
  visit(part: string, visitor: Visitor): boolean {
    const content = this.zip.read(part);
    if (!content) return false;
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    const parser = new SaxesParser();
    const path: string[] = [];
    let text = '';
    const gather = (more: string): void => {
      text += more;
    };
    parser.on('error', (error) => {
      throw damaged(`${part}: ${error.message}`);
    });
    parser.on('text', gather);
    parser.on('cdata', gather);
    parser.on('opentag', ({ name, attributes }) => {
      if (path.length >= LIMITS.nesting) throw damaged(`nesting goes past the limit of ${LIMITS.nesting} levels`);
      const plain = Object.fromEntries(Object.entries(attributes).map(([key, value]) => [local(key), value]));
      visitor.open?.(local(name), plain, path.at(-1));
      path.push(local(name));
      text = '';
    });
    parser.on('closetag', () => {
      const tag = path.pop() ?? '';
      visitor.close?.(tag, text, path.at(-1));
    });
    parser.write(new TextDecoder(encodingOf(content)).decode(content)).close();
    return true;
  }
}

/** XML starts with a byte-order mark or with "<", and the standard allows only UTF-8 and UTF-16. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

export function isOn(flag: string | undefined): boolean {
  return flag === '1' || flag === 'true';
}
