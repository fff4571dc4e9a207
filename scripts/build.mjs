// Runs after tsc, and makes the two bundles that the package needs.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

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
const { dependencies } = JSON.parse(read('package.json'));
const INLINED = ['commander', 'fraction.js'];

// The executable. Loading `check` module by module would take longer than Node takes to start.
await build({
  ...common,
  entryPoints: ['dist/src/cli/main.js'],
  outfile: 'dist/src/cli/envyproof.cjs',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  minify: true,
  // Reports are made in the supervised thread, which runs the modules themselves.
  external: [...Object.keys(dependencies).filter((name) => !INLINED.includes(name)), '*/html/page.js'],
  footer: { js: INLINED.map((name) => `/* ${name}\n${read(`node_modules/${name}/LICENSE`)}*/`).join('\n') },
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
});
