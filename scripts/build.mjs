// Compiles the source and makes the bundles that the package needs, unless dist/ has them already.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildExecutable } from './build-executable.mjs';
import { buildPage } from './build-page.mjs';
import { buildUnlessBuilt } from './build-stamp.mjs';
import { buildVerifier } from './build-verifier.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));

function compile(project) {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin/tsc');
  const { status } = spawnSync(process.execPath, [tsc, '-p', project], { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(1);
}

/** The script and the styles that every HTML report carries inside it. */
function buildReport() {
  return build({
    absWorkingDir: root,
    bundle: true,
    logLevel: 'warning',
    entryPoints: ['src/report/html/browser/main.ts', 'src/report/html/browser/style.css'],
    outdir: 'dist/src/report/html/bundle',
    minify: true,
    format: 'iife',
    target: 'es2022',
  });
}

await buildUnlessBuilt(async () => {
  compile('.');
  compile('src/page/browser');
  await buildReport();
  await buildExecutable();
  await buildVerifier();
  await buildPage().catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
});
