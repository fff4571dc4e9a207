// Runs after tsc, and makes the bundles that the package needs.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildPage } from './build-page.mjs';
import { buildVerifier } from './build-verifier.mjs';
import { licenseComment } from './licenses.mjs';

const common = { absWorkingDir: fileURLToPath(new URL('..', import.meta.url)), bundle: true, logLevel: 'warning' };

// The script and the styles that every HTML report carries inside it.
await build({
  ...common,
  entryPoints: ['src/report/html/browser/main.ts', 'src/report/html/browser/style.css'],
  outdir: 'dist/src/report/html/bundle',
  minify: true,
  format: 'iife',
  target: 'es2022',
});

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
const { dependencies, optionalDependencies } = JSON.parse(read('package.json'));
const INLINED = ['commander', 'fastest-levenshtein', 'fraction.js', 'ts-pattern'];
const packages = Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !INLINED.includes(name));

// Loading a command module by module would take several times as long as Node takes to start.
const forNode = {
  ...common,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  footer: { js: INLINED.map(licenseComment).join('\n') },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
};

const RARER_READERS = ['workbook/xlsx', 'pasted/latex-table', 'pasted/literal', 'pasted/markdown'].map(
  (name) => `*/${name}.js`,
);

// The executable holds the quick commands, less what only the supervised thread ever does.
await build({
  ...forNode,
  entryPoints: ['dist/src/cli/main.js'],
  outfile: 'dist/src/cli/envyproof.cjs',
  minify: true,
  external: [
    ...packages,
    ...RARER_READERS,
    '*/html/page.js',
    '*/z3-engine.js',
    '*/smt/script.js',
    '*/certificate/one-instance.js',
    '*/certificate/long.js',
    '*/formats/certificate-file.js',
  ],
});

// What the threads run. These are not minified, so that their stack traces can be read.
await build({
  ...forNode,
  entryPoints: { thread: 'dist/src/cli/thread.js', pool: 'dist/src/api/thread-entry.js' },
  outdir: 'dist/src/bundles',
  outExtension: { '.js': '.cjs' },
  external: packages,
});

buildVerifier();

await buildPage().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
