import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS as OWN_ALGORITHM } from '../../src/algorithms/own/limits.js';
import { SHORTCUTS } from '../../src/language/shortcuts.js';
import * as ALL_ROUNDS from '../../src/prove/all-rounds/limits.js';
import { LIMITS as THRESHOLD } from '../../src/prove/threshold/limits.js';
import { LIMITS as INPUT } from '../../src/support/limits.js';
import { packageFile } from '../../src/support/paths.js';
import { LIMITS as VERIFIER } from '../../src/verifier/core/limits.js';
import * as WRITTEN from '../../src/writeup/limits.js';
import { cli, scratch } from '../support/cli.js';
import { readPage } from '../support/shell.js';
import { followPage, shows } from './transcripts.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(packageFile('docs')).flatMap((file) => (file.endsWith('.md') ? [`docs/${file}`] : [])),
];

// The commands of the audit take longer, and are system tests.
const WITH_COMMANDS = PAGES.filter(
  (page) => page !== 'docs/audit.md' && /^```console$|^envyproof .*# (yes|no)$/m.test(readPage(page)),
);

test.each(WITH_COMMANDS)('the commands of %s give the answers and output shown', followPage);

test("the README's table of cases is the proof that solve writes", async () => {
  const { file } = scratch();
  const row = [1, 1, 2];
  const instance = file('found.json', { model: 'cumulative', batches: [1, 1, 1], values: [row, row] });
  await cli(['solve', instance, '--require', 'efx', '--proof', file('proof.md')]);
  const casesOf = (text) => text.replace(/ +/g, ' ').match(/^\| (case|\d) \|.*/gm);
  expect(casesOf(readPage('README.md'))).toHaveLength(4);
  expect(casesOf(readPage('README.md'))).toEqual(casesOf(readFileSync(file('proof.md'), 'utf8')));
});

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

test('docs/commands.md gives each command exactly the flags that its help does', async () => {
  const page = readPage('docs/commands.md');
  const sections = new Map(
    page
      .split(/^#+ /m)
      .map((section) => [section.split('\n')[0].toLowerCase().replaceAll('`', '').replaceAll(' ', '-'), section]),
  );
  const shared = page.slice(page.indexOf('## Shared flags'), page.indexOf('## Limits'));
  const flagsOf = (anchor) => {
    const section = sections.get(anchor) ?? '';
    const groups = [...section.matchAll(/\]\(#([\w-]+)\)/g)].map(([, linked]) => linked);
    return [
      ...(section.match(/--[a-z][a-z0-9-]*/g) ?? []),
      ...groups.filter((group) => shared.includes(sections.get(group))).flatMap(flagsOf),
    ];
  };
  const commands = (await cli(['--help'])).stdout.match(/(?<=^ {2})[a-z]+(?= \[options)/gm);
  for (const name of commands) {
    const inHelp = (await cli([name, '--help'])).stdout.match(/(?<=^ {2})--[a-z0-9-]+/gm);
    expect(sections.has(name), name).toBe(true);
    expect(new Set([...flagsOf(name), '--json', '--timeout', '--jobs']), name).toEqual(new Set(inHelp));
  }
});

test('docs/library.md names every export, and uses every function in an example', async () => {
  const page = readPage('docs/library.md');
  const examples = page.match(/^```js\n[^`]+/gm).join('\n');
  const exported = readPage('src/index.ts').match(/\w+(?=,| \})(?=[^{]*\} from)/g);
  expect(exported).toContain('SolveOptions');
  expect(exported.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
  const values = Object.keys(await import('../../src/index.js'));
  expect(values.filter((name) => !new RegExp(`(await|instanceof) ${name}\\b`).test(examples))).toEqual([]);
});

test('docs/commands.md gives the limits that the code has', () => {
  const sections = readPage('docs/commands.md').split('\n## Limits\n')[1].split(/^### /m);
  const numberIn = (cell) => {
    const [, digits, power = 1, unit] = /([\d,]+)(?:\^(\d+))?(?: ([MG]B))?/.exec(cell);
    return Number(digits.replaceAll(',', '')) ** power * ({ MB: 1e6, GB: 1e9 }[unit] ?? 1);
  };
  const missing = (title, limits) => {
    const rows = sections.find((section) => section.startsWith(title)).match(/^\|.*/gm);
    const listed = rows.slice(2).map((row) => numberIn(row.split('|')[2]));
    const times = (numbers, limit) => numbers.filter((number) => number === limit).length;
    return [...new Set(limits)].filter((limit) => times(listed, limit) < times(limits, limit));
  };
  const { MOST_CASES: _inProse, ...ofGames } = ALL_ROUNDS;
  expect(missing('Input', [...Object.values(INPUT), ...Object.values(THRESHOLD)])).toEqual([]);
  expect(missing('Every number', Object.values(ofGames))).toEqual([]);
  expect(missing('Your own', Object.values(OWN_ALGORITHM))).toEqual([]);
  expect(missing('Written proofs', Object.values(WRITTEN).filter(Number.isInteger))).toEqual([]);
  const ofVerifier = Object.values(VERIFIER).map(([most]) => most);
  expect(missing('The verifier', ofVerifier)).toEqual([]);
  expect(missing('The verifier', [500, 500])).toEqual([500]);
});

test('docs/architecture.md lists exactly the folders of src', () => {
  const folders = readdirSync(packageFile('src')).filter((name) => !name.includes('.'));
  const listed = readPage('docs/architecture.md').match(/(?<=^ {2})[\w-]+(?=\/)/gm);
  expect(listed.sort()).toEqual(folders.sort());
});

test('docs/architecture.md lists exactly the shortcuts of the code, with what each needs', () => {
  const rows = [...readPage('docs/architecture.md').matchAll(/^\| `([\w-]+)` *\|[^|]+\|[^|]+\| (.+?) *\|$/gm)];
  expect(rows.map(([, name, needs]) => [name, needs])).toEqual(
    Object.entries(SHORTCUTS).map(([name, each]) => [
      name,
      each.needs +
        (each.needsAdditiveValues ? ' Values are additive.' : '') +
        (each.needsCompleteAllocations ? ' Allocations are complete.' : ''),
    ]),
  );
});
