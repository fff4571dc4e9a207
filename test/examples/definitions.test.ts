import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { notions } from '../../src/index.js';
import { Definitions } from '../../src/language/definitions.js';
import { packageFile } from '../../src/support/paths.js';
import { cli } from '../support/cli.js';
import { commandsOf, expectVerdict, readPage } from '../support/shell.js';

const FOLDER = 'examples/definitions';
const FILES = readdirSync(packageFile(FOLDER));

test.each(FILES)('the commands in %s give the answers shown', (file) => {
  const commands = commandsOf(`${FOLDER}/${file}`);
  expect(commands.length).toBeGreaterThan(1);
  for (const [line, verdict] of commands)
    expectVerdict(`${line.replace(/^# +/, '')} --timeout 100`, verdict, packageFile(FOLDER));
});

test('notions lists the library, and prints a definition as its file has it', async () => {
  const { stdout } = await cli(['notions']);
  expect(stdout).toMatch(/^ {2}wpropx +Weighted proportional .* \(chores\)$/m);
  expect(stdout).toMatch(/--assume:\n {2}bi-valued /);
  expect((await cli(['notions', 'mms'])).stdout).toBe(readPage('constraints/mms.fair'));
  expect(await cli(['notions', 'mmms'])).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean') });
});

test("a user's definitions are printed so that they read back the same", async () => {
  const define = FILES.map((file) => readPage(`${FOLDER}/${file}`));
  const own = (await notions({ define })).filter(({ inLibrary }) => !inLibrary);
  const [first, second] = [define, own.map(({ text }) => text)].map((texts) => Definitions.of({ define: texts }));
  expect(own).toHaveLength(15);
  for (const { name, kinds } of own) {
    for (const kind of kinds)
      expect(second.named(name).definitionFor(kind)).toEqual(first.named(name).definitionFor(kind));
  }
});
