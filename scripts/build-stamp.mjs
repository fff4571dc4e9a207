// Tells whether dist/ is just what a build would make of the files as they are now.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const STAMP = join('dist', '.stamp');

/** All that the build reads. The lock file stands for the packages. */
const SOURCES = [
  'src',
  'constraints',
  'counterexamples',
  'scripts',
  'LICENSE',
  'biome.json',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];

function filesAt(root, path) {
  const found = statSync(join(root, path), { throwIfNoEntry: false });
  if (!found?.isDirectory()) return found && path !== STAMP ? [path] : [];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesAt(root, join(path, name)));
}

function hashOf(root, paths) {
  // V8's saved code serves only the Node that built it.
  const hash = createHash('sha256').update(process.version);
  for (const file of paths.flatMap((path) => filesAt(root, path))) {
    const content = readFileSync(join(root, file));
    hash.update(`${file}\0${content.length}\0`).update(content);
  }
  return hash.digest('hex');
}

const stampOf = (root, sources) => `${sources} ${hashOf(root, ['dist'])}\n`;

export function isBuilt(root = ROOT) {
  const stamp = join(root, STAMP);
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === stampOf(root, hashOf(root, SOURCES));
}

/** The sources are hashed first, so that one which is edited during the build is built again. */
export async function buildUnlessBuilt(build, root = ROOT) {
  if (isBuilt(root)) return;
  const sources = hashOf(root, SOURCES);
  await build();
  writeFileSync(join(root, STAMP), stampOf(root, sources));
}
