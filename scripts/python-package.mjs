// Prints, as JSON, what python/build_backend puts into the wheel: the files that Node needs, and the typed functions.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { pythonCommands } from './python-commands.mjs';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const read = (path) => JSON.parse(readFileSync(inRoot(path), 'utf8'));

/** Types, source maps, and compiled code that serves only this Node. */
const UNUSED = /\.([cm]?ts|map|cache)$|^dist\/(\.stamp|src\/page\/)/;

function filesAt(path) {
  if (!statSync(inRoot(path)).isDirectory()) return [path];
  return readdirSync(inRoot(path)).flatMap((name) => (name === 'node_modules' ? [] : filesAt(`${path}/${name}`)));
}

const own = read('package.json').files.flatMap((entry) => (entry.startsWith('!') ? [] : entry.replace(/\/\*.*/, '')));
// The packages for one platform only speed up others, and one wheel serves all platforms.
const packages = Object.entries(read('package-lock.json').packages)
  .filter(([path, { dev, os, cpu }]) => path !== '' && !dev && !os && !cpu && existsSync(inRoot(path)))
  .map(([path]) => path);

const files = ['package.json', 'LICENSE', ...own, ...packages].flatMap(filesAt).filter((path) => !UNUSED.test(path));
console.log(JSON.stringify({ files: files.sort(), commands: await pythonCommands({ spelt: true }) }));
