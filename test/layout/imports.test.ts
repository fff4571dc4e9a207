import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';

// dependency-cruiser needs Node 22, and this project is tested on Node 20.

/** A folder of src/ imports only from those before it. */
const LAYERS = [
  'verifier',
  'support',
  'model',
  'language',
  'z3',
  'smt',
  'jobs',
  'solve',
  'algorithms',
  'question',
  'search',
  'prove',
  'certificate',
  'formats',
  'catalogue',
  'writeup',
  'paper',
  'coq',
  'supplement',
  'series',
  'options',
  'api',
  'report',
  'cli',
  'page',
  'python',
  'index.ts',
];
/** These do a command's work. The executable takes only types and lists of choices from them. */
const BEHIND_API = ['z3', 'solve', 'algorithms', 'search', 'prove', 'certificate', 'paper', 'series'];

const layerOf = (path) =>
  path
    .replace(/^src\//, '')
    .split('/')[0]
    .replace(/\.js$/, '.ts');

/** Static, dynamic and type imports, and re-exports. */
function importsIn(text) {
  const pattern = /^(?:import|export)\b([^;'=]*?)\bfrom '([^']+)'|\bimport(?: |\(\s*)'([^']+)'/gm;
  return [...text.matchAll(pattern)].map(([, names = '*', named, loaded]) => ({ names, path: named ?? loaded }));
}

const takesOnlyTypesAndLists = (names) =>
  /^\s*type\b/.test(names) || /^[\s{},]*$/.test(names.replace(/\btype \w+( as \w+)?|\b[A-Z][A-Z\d_]+\b/g, ''));

function faultsOf(file, text) {
  const layer = layerOf(file);
  if (!LAYERS.includes(layer)) return [`${file}: its folder has no place in the order`];
  return importsIn(text).flatMap(({ names, path }) => {
    const fault = (why) => [`${file} imports ${path}: ${why}`];
    if (!path.startsWith('.')) {
      if (layer === 'verifier' && !path.startsWith('node:')) return fault('the verifier stands alone');
      return path.startsWith('z3-solver') && layer !== 'z3' ? fault('only z3/ touches the solver') : [];
    }
    const imported = layerOf(posix.join(posix.dirname(file), path));
    if (!LAYERS.slice(0, LAYERS.indexOf(layer) + 1).includes(imported)) return fault('it points the wrong way');
    const bypassesApi = layer === 'cli' && BEHIND_API.includes(imported) && !takesOnlyTypesAndLists(names);
    return bypassesApi ? fault('a command is put together in api/') : [];
  });
}

/** The circles of imports that are left once types are erased. */
function circlesIn(sources) {
  const circles = [];
  const finished = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    if (trail.includes(file) || finished.has(file) || !(file in sources)) return;
    for (const { names, path } of importsIn(sources[file])) {
      const imported = posix.join(posix.dirname(file), path).replace(/\.js$/, '.ts');
      if (!/^\s*type\b/.test(names)) visit(imported, [...trail, file]);
    }
    finished.add(file);
  }
  for (const file of Object.keys(sources)) visit(file, []);
  return circles;
}

const SOURCES = Object.fromEntries(
  ['src']
    .flatMap((folder) =>
      readdirSync(packageFile(folder), { recursive: true }).map((file) => `${folder}/${file.replaceAll('\\', '/')}`),
    )
    .filter((file) => file.endsWith('.ts'))
    .map((file) => [file, readFileSync(packageFile(file), 'utf8')]),
);

test('imports point one way', () => {
  expect(Object.keys(SOURCES)).toContain('src/verifier/verify.ts');
  expect(Object.entries(SOURCES).flatMap(([file, text]) => faultsOf(file, text))).toEqual([]);
});

test('no files import each other in a circle', () => {
  expect(circlesIn(SOURCES)).toEqual([]);
});

test('a circle is found through a dynamic import, but not through a type', () => {
  const sources = { 'a.ts': "import { b } from './b.js';", 'b.ts': "export { c } from './c.js';" };
  expect(circlesIn({ ...sources, 'c.ts': "await import('./a.js');" })).toEqual(['a.ts → b.ts → c.ts → a.ts']);
  expect(circlesIn({ ...sources, 'c.ts': "import type { A } from './a.js';" })).toEqual([]);
});

test.each([
  ['src/jobs/a.ts', "import type { A } from '../prove/a.js';", 'wrong way'],
  ['src/jobs/a.ts', "import {\n  a,\n  type B,\n} from '../api/a.js';", 'wrong way'],
  ['src/search/deep/a.ts', "const { a } = await import('../../prove/a.js');", 'wrong way'],
  ['src/model/a.ts', "export * from '../language/a.js';", 'wrong way'],
  ['src/model/a.ts', "import '../index.js';", 'wrong way'],
  ['src/verifier/a.ts', "import type { A } from '../support/a.js';", 'wrong way'],
  ['src/verifier/a.ts', "import Fraction from 'fraction.js';", 'stands alone'],
  ['src/solve/a.ts', "import { init } from 'z3-solver';", 'only z3/'],
  ['src/cli/a.ts', "import { ENGINES, answerSolve } from '../solve/a.js';", 'api/'],
  ['src/cli/a.ts', "await import('../prove/a.js');", 'api/'],
  ['src/new/a.ts', '', 'no place'],
])('the check catches %s with %j', (file, text, fault) => {
  expect(faultsOf(file, text)).toEqual([expect.stringContaining(fault)]);
});
