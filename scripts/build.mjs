// Bundles the script and the styles that every HTML report carries inside it.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

await build({
  absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
  entryPoints: ['src/report/html/browser/main.ts', 'src/report/html/browser/style.css'],
  outdir: 'dist/src/report/html/bundle',
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
  logLevel: 'warning',
});
