// The JSON Schema of each command's answer: `question` from its declaration, and the other keys from its result's type.
// It needs the build. Run as a program, it writes schemas/answers/.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createGenerator } from 'ts-json-schema-generator';
import { loadCommands } from '../dist/src/cli/load-commands.js';
import { BUNDLE_CLASSES } from '../dist/src/model/bundle-classes.js';
import { statedOptions } from '../dist/src/options/question.js';

import { formatJson } from '../dist/src/support/json-layout.js';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const TEXT = { type: 'string' };
const listOf = (items) => ({ type: 'array', items });
const EXACT = { type: 'string', pattern: '^-?\\d+(/\\d+)?$' };

/** How `question` states a value of each type. */
const STATED = {
  switch: { type: 'boolean' },
  whole: { type: ['integer', 'string'] },
  amount: { type: ['boolean', 'integer', 'string'] },
  exact: EXACT,
  discount: { type: 'string', pattern: '^(-?\\d+(/\\d+)?|all)$' },
  text: TEXT,
  choice: TEXT,
  texts: listOf(TEXT),
  batches: listOf({ type: 'integer', minimum: 1 }),
  weights: listOf(EXACT),
  values: TEXT,
  definitions: listOf(TEXT),
  instance: { type: 'object', required: ['values'] },
  module: TEXT,
  data: { type: 'object', additionalProperties: { type: 'object' } },
};

const ROWS = listOf(listOf({ type: ['integer', 'string'] }));

const AS_READ = {
  description: 'the instance as it was read; its values are left out if they are many',
  type: 'object',
  properties: { agents: listOf(TEXT), items: listOf(TEXT), values: ROWS, bundleValues: ROWS },
  required: ['agents', 'items'],
  additionalProperties: false,
};

function questionSchema(declaration) {
  const properties = statedOptions(declaration).map(([key, option]) => {
    const stated = option.choices ? { enum: option.choices } : STATED[option.type];
    if (!stated) throw new Error(`STATED lacks the type ${option.type}, which the option ${key} has`);
    const hasDefault = !['undefined', 'function'].includes(typeof option.default);
    const isAlwaysSet = hasDefault || ['switch', 'texts', 'definitions'].includes(option.type);
    const description = option.default === true ? `if false: ${option.help}` : option.help;
    return [key, { description, ...(isAlwaysSet ? stated : { anyOf: [stated, { type: 'null' }] }) }];
  });
  const readsInstance = declaration.options.drop && !declaration.options.types;
  return {
    type: 'object',
    properties: {
      command: { const: declaration.name },
      ...Object.fromEntries(properties),
      ...(readsInstance && { instance: AS_READ }),
    },
    required: ['command'],
    additionalProperties: false,
  };
}

const SHARED = { question: { $ref: '#/definitions/Question' }, notices: { $ref: '#/definitions/Notices' } };

const CLASSES = {
  description: 'For bundle values: the classes that they are in.',
  ...listOf({ enum: BUNDLE_CLASSES }),
};

function answerWith(properties, required) {
  return {
    type: 'object',
    properties: { ...properties, ...SHARED },
    required: [...required, ...Object.keys(SHARED)],
    additionalProperties: false,
  };
}

function answerSchema(name, generated, questions) {
  const { definitions = {} } = generated;
  const formsOf = (schema) => {
    if (schema.$ref) return formsOf(definitions[decodeURIComponent(schema.$ref.split('/').at(-1))]);
    return schema.anyOf ? schema.anyOf.flatMap(formsOf) : [schema];
  };
  const forms = formsOf(generated);
  const classes = questions[0].properties.instance && { classes: CLASSES };
  const unknown = { verdict: { const: 'unknown' } };
  const stopped = {
    description: 'The work was stopped. Any other key holds what was known by then.',
    type: 'object',
    properties: { ...unknown, reason: TEXT, ...SHARED },
    required: ['verdict', 'reason', ...Object.keys(SHARED)],
  };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: `The answer of envyproof ${name} --json`,
    anyOf: [
      ...forms.map(({ properties, required }) => answerWith({ ...properties, ...classes }, required)),
      stopped,
      {
        description: 'The input was bad, or there was an internal error.',
        ...answerWith({ ...unknown, error: TEXT, ...classes }, ['verdict', 'error']),
      },
    ],
    definitions: {
      Question: {
        description: 'What was asked, with every default filled in.',
        ...(questions.length > 1 ? { anyOf: questions } : questions[0]),
      },
      Notices: { description: 'What was assumed, left out or cut short.', ...listOf(TEXT) },
      ...definitions,
    },
  };
}

/** Each command's schema, under its name. */
export async function answerSchemas() {
  const commands = new Map(await loadCommands());
  const generator = createGenerator({
    path: inRoot('scripts/answer-types.ts'),
    skipTypeCheck: true,
    topRef: false,
    sortProps: false,
  });
  const schemaOf = (name) => {
    // The answer of merge has the question of the run that was split.
    const asked = name === 'merge' ? [name, 'search', 'exhaust', 'prove'] : [name];
    const questions = asked.map((each) => questionSchema(commands.get(each).declaration));
    return answerSchema(name, generator.createSchema(name === 'export' ? 'export_' : name), questions);
  };
  return Object.fromEntries([...commands.keys()].map((name) => [name, schemaOf(name)]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  mkdirSync(inRoot('schemas/answers'), { recursive: true });
  for (const [name, schema] of Object.entries(await answerSchemas())) {
    writeFileSync(inRoot(`schemas/answers/${name}.schema.json`), formatJson(schema));
  }
}
