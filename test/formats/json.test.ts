import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { Ajv } from 'ajv';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { locateInstance } from '../../src/formats/catalogue-names.js';
import { parseJson } from '../../src/formats/json.js';
import { readInstance, readText } from '../../src/formats/read.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { InputError } from '../../src/support/errors.js';
import { LIMITS } from '../../src/support/limits.js';
import { packageFile } from '../../src/support/paths.js';
import { generalInstances, runs } from '../support/arbitraries.js';
import { scratch } from '../support/cli.js';
import { read } from './support.js';

describe('the JSON parser', () => {
  const numbersAsText = (text) => JSON.parse(text, (_, value) => (typeof value === 'number' ? String(value) : value));

  test('agrees with JSON.parse, but for keeping numbers as text', () => {
    fc.assert(
      fc.property(fc.json({ maxDepth: 4, stringUnit: 'binary' }), (text) => {
        expect(JSON.stringify(parseJson(text))).toBe(JSON.stringify(numbersAsText(text)));
      }),
      runs(300),
    );
  });

  test('accepts a damaged text only if JSON.parse does', () => {
    const text = '{"a": [1, -2.5e3, true, null], "b\\n": {"c": "\\u00e9"}}';
    const accepts = (parse, damaged) => {
      try {
        parse(damaged);
        return true;
      } catch (error) {
        expect(error).toBeInstanceOf(parse === parseJson ? InputError : SyntaxError);
        return false;
      }
    };
    for (let index = 0; index < text.length; index++) {
      for (const mark of ['', ...'0-.,:"\\]}\t']) {
        const damaged = text.slice(0, index) + mark + text.slice(index + 1);
        expect(accepts(parseJson, damaged), damaged).toBe(accepts(JSON.parse, damaged));
      }
    }
  });
});

test('numbers are read from their text', async () => {
  const { values } = await read('{"values": [[0.1, 9007199254740993, 1e-400, "2/6"]]}');
  expect(values).toEqual([['1/10', '9007199254740993', `1/1${'0'.repeat(400)}`, '1/3']]);
});

test.each([
  ['{"values": [[1]],\r\n "values": [[1]]}', 'line 2, column 2: duplicate key: "values"'],
  ['{"values": [[1,]]}', 'line 1, column 15: JSON allows no comma'],
  [`{"values": [[1]], 'kind': 'goods'}`, 'double quotes'],
  ['{"values": [[1/3]]}', 'a fraction needs quotes'],
  ['{"values": [[1]', 'the JSON ends'],
  ['['.repeat(100_000), 'nesting goes past the limit'],
  ['{"values": [[1, NaN]]}', 'agent "a1", item "g2": "NaN" is not a number'],
  ['{"values": [[1, -2]]}', 'item "g2": "-2" is negative'],
  ['{"values": [[1, null]]}', '--missing zero'],
  ['{"values": [[1e999999999]]}', 'exponent'],
  ['{"values": [[1, 2], [1]]}', 'row 2: has 1 value'],
  ['{"values": [[{"toString": 1}]]}', 'an object is not a number'],
  ['{"values": [[1]], "delta": [1]}', '"delta" must be a number, not a list'],
  ['{"values": [[1]], "delta": null}', '"delta" must be a number, not null'],
  ['{"values": [[1]], "delta": 1.5}', 'at most 1'],
  ['{"values": [[1]], "model": ["future"]}', '"model" must be text'],
  ['{"values": [[1, 2]], "batches": [[1], 1]}', 'batches, round 1'],
  ['{"values": [[1]], "batches": [[["g1"]]]}', "a list is not an item's name"],
  ['{"values": [[1]], "__proto__": {}}', 'unknown key "__proto__"'],
  ['{"VALUES": [[1]]}', 'Did you mean "values"?'],
  ['{"valuation": {"Ann": {"x": 1}}}', 'Did you mean "valuations"?'],
  ['{"valuations": {"Ann": {"x": 1}, "Bo": {"y": 1}}}', 'agent "Ann", item "y": the value is missing'],
  ['{"valuations": {"Ann": [1, 2], "Bo": [1]}}', 'agent "Bo": has 1 value'],
  ['{"valuations": {"Ann": [1], "Bo": {"x": 1}}}', 'agent "Bo": has an object'],
  ['{"valuations": {"Ann": {"x": 1, "y": 2}}, "items": ["x"]}', '"items" leaves out "y"'],
  ['{"valuations": [[1]], "item_capacities": [2], "item_weights": [2]}', 'item_capacities, item_weights'],
  ['{"verdict": "no"}', 'holds no instance'],
  [' \n', 'the file is empty'],
])('refuses JSON case %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

describe('fairpyx', () => {
  const values = [
    [1, 2],
    [3, 4],
  ];
  test.each([
    [{ Ann: { x: 1, y: 2 }, Bo: { y: 4, x: 3 } }, ['Ann', 'Bo'], ['x', 'y']],
    [{ Ann: [1, 2], Bo: [3, 4] }, ['Ann', 'Bo'], ['g1', 'g2']],
    [values, ['a1', 'a2'], ['g1', 'g2']],
  ])('reads %j, bare or wrapped', async (valuations, agents, items) => {
    for (const file of [valuations, { valuations, item_conflicts: {} }]) {
      expect(await read(file)).toMatchObject({ agents, items, values });
    }
  });

  test('keeps the order of integer keys, and takes inherited names as names', async () => {
    const text = '{"7": {"10": 1, "2": 2, "__proto__": 3}, "0": {"constructor": 4}}';
    expect(await read(text, { missing: 'zero' })).toMatchObject({
      agents: ['7', '0'],
      items: ['10', '2', '__proto__', 'constructor'],
      values: [
        [1, 2, 3, 0],
        [0, 0, 0, 4],
      ],
    });
  });

  test('drops constraints when asked to', async () => {
    expect(await read({ valuations: values, agent_capacities: 1 }, { ignoreConstraints: true })).toMatchObject({
      values,
    });
  });
});

describe('files', () => {
  const text = '{"name": "Zoë 明"}';
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(`\ufeff${text}`).swap16()],
    ['unmarked UTF-16', utf16(text)],
  ])('readText decodes %s', async (_, bytes) => {
    expect(await readText(scratch().file('text', bytes))).toBe(text);
  });

  test('a folder, a missing file and a huge file are each named', async () => {
    const { folder, file } = scratch();
    truncateSync(file('huge', ''), LIMITS.fileBytes + 1);
    await expect(readInstance(folder)).rejects.toThrow('is a folder');
    await expect(readInstance(file('absent'))).rejects.toThrow(`${file('absent')}: no such file`);
    await expect(readInstance(file('huge'))).rejects.toThrow('limit of 500 MB');
  });

  test('a catalogue name stands for its file, and a near miss is suggested', async () => {
    const { folder, file } = scratch();
    const entry = file('two-pears.json', {});
    expect(await locateInstance('two-pears', folder)).toBe(entry);
    expect(await locateInstance('unrelated', folder)).toBe('unrelated');
    await expect(locateInstance('two-peers.json', folder)).rejects.toThrow('Did you mean "two-pears"?');
  });

  test('a result stands for its instance', async () => {
    expect((await read({ verdict: 'yes', instance: { values: [[5]] } })).values).toEqual([[5]]);
  });
});

describe('the schema', () => {
  const load = (path) => JSON.parse(readFileSync(packageFile(path), 'utf8'));
  const valid = new Ajv({ strict: true }).compile(load('schemas/instance.schema.json'));

  test('accepts the cases and whatever we write', () => {
    for (const name of readdirSync(packageFile('test/cases')))
      expect(valid(load(`test/cases/${name}`)), name).toBe(true);
    fc.assert(
      fc.property(generalInstances(), (instance) => valid(instanceToData(instance))),
      runs(100),
    );
  });

  test.each([
    { values: [] },
    { values: [[-1]] },
    { values: [['-1/2']], kind: 'chores' },
    { values: [[1]], weights: [0] },
    { values: [[1]], weights: ['-1/2'] },
    { values: [['1/0']] },
    { values: [['one']] },
    { values: [[1]], delta: 0 },
    { values: [[1]], batches: [0] },
    { values: [[1, 2]], items: ['x', 'x'] },
    { values: [[1]], modle: 'future' },
  ])('refuses %j, as the reader does', (data) => {
    expect(valid(data)).toBe(false);
    expect(() => instanceFromData(data)).toThrow(InputError);
  });
});
