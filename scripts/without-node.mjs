// Bundles the engine for a browser, and refuses whatever would fail there for want of Node.
import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { LEFT_OUT, STAND_INS, UNUSED_BY_PACKAGE } from './page-modules.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const standIn = (name) => resolve(root, `src/page/stand-ins/${name}.ts`);
const fromRoot = (path) => relative(root, path).replaceAll('\\', '/');

const ADVICE = `A browser has no Node. Do one of these:
- If the page can do without the importing file, add it to LEFT_OUT in scripts/page-modules.mjs.
- Otherwise export what it needs from a file of src/page/stand-ins/, which STAND_INS there must name.`;

export const packageOf = (path) => /.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(path)?.[1];

/** Loading it late fails at once. Otherwise each of its exports fails when it is called. */
function leftOutModule(name, isLate) {
  const head = `import { absent } from ${JSON.stringify(standIn('absent'))};
const refuse = absent(${JSON.stringify(LEFT_OUT[name])});`;
  if (isLate) return `${head}\nrefuse();`;
  const source = isBuiltin(name) ? '' : readFileSync(resolve(root, name), 'utf8');
  const exported = source.matchAll(/^export (?:async )?(?:function\*?|class) (\w+)/gm);
  return `${head}\nexport { ${[...exported].map(([, identifier]) => `refuse as ${identifier}`).join(', ')} };`;
}

const replaceNode = {
  name: 'without-node',
  setup(builder) {
    builder.onResolve({ filter: /./ }, ({ path, importer, kind }) => {
      const inPackage = packageOf(importer);
      if (kind === 'entry-point' || (inPackage && path.startsWith('.'))) return undefined;
      // Two packages that stand in for modules of Node have those modules' names.
      if (fromRoot(importer).startsWith('src/page/stand-ins/') && ['buffer', 'events'].includes(path)) return undefined;
      const ownFile = posix.join(posix.dirname(fromRoot(importer)), path).replace(/\.js$/, '.ts');
      const name = path.startsWith('.') ? ownFile : isBuiltin(path) ? path.replace(/^(node:)?/, 'node:') : path;
      if (UNUSED_BY_PACKAGE[inPackage]?.includes(name)) return { path: name, namespace: 'unused' };
      if (Object.hasOwn(STAND_INS, name)) return { path: standIn(STAND_INS[name]) };
      if (Object.hasOwn(LEFT_OUT, name)) return { path: name, namespace: kind };
      return isBuiltin(path) ? { errors: [{ text: `it imports ${name}` }] } : undefined;
    });
    builder.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
    for (const namespace of ['import-statement', 'dynamic-import']) {
      builder.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: leftOutModule(path, namespace === 'dynamic-import'),
        resolveDir: root,
      }));
    }
  },
};

/** `options` are esbuild's. Throws an error that names each import that needs Node, and says what to do. */
export async function bundleWithoutNode(options) {
  try {
    return await build({
      absWorkingDir: root,
      bundle: true,
      write: false,
      metafile: true,
      format: 'iife',
      target: 'es2022',
      logLevel: 'silent',
      logOverride: { 'import-is-undefined': 'error' },
      inject: [standIn('globals')],
      plugins: [replaceNode],
      ...options,
    });
  } catch (error) {
    if (!error.errors) throw error;
    const faults = error.errors.map(({ location, text }) => `  ${location?.file}:${location?.line}: ${text}`);
    throw new Error(['envyproof.html cannot be built:', ...faults, ADVICE].join('\n'));
  }
}
