import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';
import { commandsOf, expectVerdict, readPage } from '../support/shell.js';

const PAGES = [
  'README.md',
  ...readdirSync(packageFile('docs')).flatMap((file) => (file.endsWith('.md') ? [`docs/${file}`] : [])),
];

test.each(['README.md', 'docs/tutorial.md', 'docs/notions.md', 'docs/search.md', 'docs/certificates.md'])(
  'the commands of %s give the answers shown',
  (page) => {
    const { folder, file } = scratch();
    for (const [, name, content] of readPage(page).matchAll(/Save this as `(.+?)`:\n\n```\w*\n([^`]+)```/g))
      file(name, content);
    const commands = commandsOf(page);
    expect(commands).toHaveLength(readPage(page).match(/^envyproof /gm).length);
    for (const [command, verdict] of commands) expectVerdict(command, verdict, folder);
  },
);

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
