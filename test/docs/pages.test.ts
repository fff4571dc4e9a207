import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { cli } from '../support/cli.js';
import { readPage } from '../support/shell.js';
import { followPage, shows } from './transcripts.js';

const PAGES = [
  'README.md',
  ...readdirSync(packageFile('docs')).flatMap((file) => (file.endsWith('.md') ? [`docs/${file}`] : [])),
];

// The commands of the audit take longer, and are system tests.
const WITH_COMMANDS = PAGES.filter(
  (page) => page !== 'docs/audit.md' && /^```console$|^envyproof .*# (yes|no)$/m.test(readPage(page)),
);

test.each(WITH_COMMANDS)('the commands of %s give the answers and output shown', followPage);

test('output is compared word for word, but for the lines left out', () => {
  expect(['a b\nc\n', 'a\n...\n', '...\nc\n'].map((shown) => shows(shown, 'a\nb  c\n'))).toEqual([true, true, true]);
  expect(['a b\n', 'b\n...\n', '', 'a . c'].map((shown) => shows(shown, 'a\nb c\n'))).toEqual([
    false,
    false,
    false,
    false,
  ]);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    [...readPage(path).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w\- ]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...readPage(page).matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].filter(([, path, anchor]) => {
    const target = path === '' ? page : join(dirname(page), path);
    return !existsSync(packageFile(target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the manual names every command and flag', async () => {
  const manual = PAGES.map(readPage).join('\n');
  const commands = (await cli(['--help'])).stdout.match(/(?<=^ {2})[a-z]+(?= \[options)/gm);
  expect(commands.filter((name) => !readPage('docs/commands.md').includes(`\`${name}`))).toEqual([]);
  const helps = await Promise.all(commands.map((name) => cli([name, '--help'])));
  const flags = new Set(helps.flatMap(({ stdout }) => stdout.match(/(?<=^ {2})--[a-z0-9-]+/gm)));
  expect([...flags].filter((flag) => !manual.includes(flag))).toEqual([]);
});
