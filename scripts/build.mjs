// Runs after tsc, and makes the bundles that the package needs.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildExecutable } from './build-executable.mjs';
import { buildPage } from './build-page.mjs';
import { buildVerifier } from './build-verifier.mjs';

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

await buildExecutable();

buildVerifier();

await buildPage().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
