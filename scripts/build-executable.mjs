// The executable and what its threads run. Loading a command module by module would take several times as long as Node
// takes to start.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licenseComment } from './licenses.mjs';

const inRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const BUNDLES = 'dist/src/bundles';
const INLINED = ['commander', 'fastest-levenshtein', 'fraction.js', 'ts-pattern'];
const RARER_READERS = ['workbook/xlsx', 'pasted/latex-table', 'pasted/literal', 'pasted/markdown'].map(
  (name) => `*/${name}.js`,
);
const { dependencies, optionalDependencies } = JSON.parse(readFileSync(inRoot('package.json'), 'utf8'));
const packages = Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !INLINED.includes(name));

const forNode = {
  absWorkingDir: inRoot(''),
  bundle: true,
  logLevel: 'warning',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
};
const withPackages = {
  ...forNode,
  footer: { js: INLINED.map(licenseComment).join('\n') },
  // The first use of `performance` loads a dozen of Node's modules.
  define: { 'import.meta.url': 'bundleUrl', 'performance.now': 'millisecondsUp' },
  banner: {
    js: `'use strict';
const bundleUrl = require('node:url').pathToFileURL(__filename).href;
const bundleRequire = require;
const millisecondsUp = () => process.uptime() * 1000;`,
  },
  external: packages,
};

/** commander loads one for commands that are programs of their own, and a bundle has a `require` without the other. */
const withoutUnusedModules = {
  name: 'without-unused-modules',
  setup(plugin) {
    plugin.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes('commander') ? { path, namespace: 'unused' } : undefined,
    );
    plugin.onResolve({ filter: /^node:module$/ }, ({ importer, path }) =>
      importer.endsWith('terminal.js') ? { path, namespace: 'unused' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'unused' }, () => ({
      contents: 'exports.createRequire = () => bundleRequire;',
    }));
  },
};

/** esbuild escapes strings, and leaves regular expressions, comments and raw templates as they are. */
function asAscii(code) {
  const escaped = (text, wrap = (each) => each) =>
    text.replace(/[\u0080-\uffff]/g, (mark) => wrap(`\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`));
  return escaped(code.replace(/String\.raw`[^`]*`/g, (raw) => escaped(raw, (each) => `\${'${each}'}`)));
}

/** Writes a bundle, the code that V8 compiles for `commands`, and at `launcher` the small program that runs the two. */
async function buildCached(name, launcher, commands, options) {
  const path = inRoot(`${BUNDLES}/${name}-code.cjs`);
  const { outputFiles } = await build({ ...withPackages, plugins: [withoutUnusedModules], write: false, ...options });
  const code = asAscii(outputFiles[0].text.replace(/(?<![\w.$])import\(/g, 'importModule('));
  const source = `// ${createHash('sha256').update(code).digest('hex').slice(0, 16)}\n${code}`;
  writeFileSync(path, source);
  for (const command of commands) {
    const args = [inRoot('scripts/save-compiled-code.mjs'), path, ...command.split(' ')];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    if (status !== 0 && status !== 1) throw new Error(`${command} does not run from ${path}: ${stderr}`);
  }
  const contents = `#!/usr/bin/env node
import { runBundle } from './dist/src/cli/code-cache.js';
runBundle(require('node:path').join(__dirname, '../bundles/${name}-code.cjs'), require);`;
  await build({ ...forNode, stdin: { contents, resolveDir: inRoot('') }, outfile: launcher });
}

export async function buildExecutable() {
  // What a pool's threads run. Like the other thread's, it is not minified, so that its stack traces can be read.
  await build({ ...withPackages, entryPoints: ['dist/src/api/thread-entry.js'], outfile: `${BUNDLES}/pool.cjs` });
  for (const file of readdirSync(inRoot(BUNDLES))) if (file.endsWith('.cache')) rmSync(inRoot(`${BUNDLES}/${file}`));
  await buildCached('thread', `${BUNDLES}/thread.cjs`, ['convert eight-goods --to csv'], {
    entryPoints: ['dist/src/cli/thread.js'],
  });
  // The executable holds the quick commands, less what only the supervised thread ever does.
  await buildCached(
    'main',
    'dist/src/cli/envyproof.cjs',
    ['solve eight-goods', 'solve family', 'solve eight-goods-merged --json'],
    {
      entryPoints: ['dist/src/cli/main.js'],
      minify: true,
      supported: { 'dynamic-import': false },
      external: [
        ...packages,
        ...RARER_READERS,
        '*/algorithm-files.js',
        '*/formats/convert.js',
        '*/html/page.js',
        '*/z3-engine.js',
        '*/smt/script.js',
        '*/certificate/one-instance.js',
        '*/certificate/long.js',
        '*/formats/certificate-file.js',
      ],
    },
  );
}
