import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { isBuilt } from './scripts/build-stamp.mjs';

const root = fileURLToPath(new URL('.', import.meta.url)).replaceAll('\\', '/');

// The limits only catch hangs: speed is measured in bench/.
const limits = { testTimeout: 180_000, hookTimeout: 180_000 };

/**
 * Where the build is current, the tests of a single run import it in the place of the source. Node then loads it as
 * it is, whereas Vitest would transform it, and turn each use of an import into a call.
 */
const fromBuild = process.argv.includes('run') &&
  isBuilt() && {
    name: 'from-build',
    enforce: 'pre',
    resolveId(path, importer) {
      if (!importer || !path.startsWith('.')) return undefined;
      const file = posix.relative(root, posix.join(posix.dirname(importer), path));
      const isCompiled = existsSync(root + file.replace(/\.js$/, '.ts')) && existsSync(`${root}dist/${file}`);
      return isCompiled ? `${root}dist/${file}` : undefined;
    },
  };

/** A mock reaches only the modules that Vitest has transformed. */
const mocking = readdirSync(`${root}test`, { recursive: true })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts') && !file.startsWith('test/system/'))
  .filter((file) => /\bvi\.(mock|doMock)\(/.test(readFileSync(root + file, 'utf8')));

/** Loading extra certificates triples the time that Node takes to start, and these tests reach no network. */
const offline = { env: { NODE_EXTRA_CA_CERTS: '' } };

const onBuild = (name, include, more = {}) => ({
  plugins: [fromBuild],
  test: { name, include, ...more, ...limits, server: { deps: { external: [/\/dist\/src\//] } } },
});

export default defineConfig({
  test: {
    // The default leaves a core idle, which doubles the time on two.
    maxWorkers: '100%',
    projects: [
      // Files that share a process share the code that it has loaded and compiled.
      onBuild('unit', ['test/**/*.test.ts'], { exclude: ['test/system/**', ...mocking], isolate: false, ...offline }),
      { test: { name: 'mocked', include: mocking, ...limits, ...offline } },
      onBuild('system', ['test/system/**/*.test.ts']),
    ],
  },
});
