// Makes verify.mjs: the compiled modules of the verifier, one after another and with their comments.
// A bundler would drop the comments and rename variables, and this file is there to be read.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { posix } from 'node:path';

const ENTRY = 'verifier/files/command';
const HEADER = `// The verifier of envyproof's certificates, as one file that needs Node 20 or later and no package.
// Usage: node verify.mjs CERTIFICATE...
//
// Each section is one source file, without its types, and uses only the sections before it. To follow a check, start at
// \`verify\` in verifier/verify, which hands the certificate to the reader of its claim.`;

const root = new URL('..', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const asComment = (text) => text.trimEnd().replace(/^/gm, '// ');

const IMPORT = /^import \{([^}]*)\} from '([^']+)';\n/gm;
const EXPORT = /^export ((?:async )?(?:function\*?|const|class) (\w+))/gm;
const TYPE = /^(?:\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?(?:export )?(?:type|interface) .*\n(?:[ }].*\n)*/gm;
const COMMENTED_LINE = /^ *(?:\/\*\*(?:(?!\*\/)[\s\S])*\*\/|\/\/.*)\n.*\n/gm;

/** The compiler drops types and the declarations of fields, and their comments with them. */
function typesOf(name, code) {
  const source = read(`src/${name}.ts`);
  const isDropped = (text) => !code.includes(/\w.*/.exec(text)?.[0] ?? '');
  const fields = (source.replace(TYPE, '').match(COMMENTED_LINE) ?? []).filter(isDropped);
  return [...(source.match(TYPE) ?? []), ...fields].join('').replace(/^export /gm, '');
}

const nodeImports = new Map();
const sections = new Map();

function addSection(name, importers = []) {
  if (importers.includes(name)) throw new Error(`${name} imports itself, through ${importers.join(', ')}`);
  if (sections.has(name)) return;
  const exported = [];
  const code = read(`dist/src/${name}.js`)
    // The compiler drops blank lines.
    .replace(/^([}\])].*|[a-z].*;)\n(?=[a-z/])(?!import )/gm, '$1\n\n')
    .replace(IMPORT, (_, names, path) => {
      const bindings = `const {${names.replaceAll(' as ', ': ')}}`;
      if (path.startsWith('node:')) {
        nodeImports.set(path, path.replace(/\W/g, '_'));
        return `${bindings} = ${nodeImports.get(path)};\n`;
      }
      const imported = posix.join(posix.dirname(name), path).replace(/\.js$/, '');
      addSection(imported, [...importers, name]);
      return `${bindings} = sections['${imported}'];\n`;
    })
    .replace(EXPORT, (_, declaration, identifier) => {
      exported.push(identifier);
      return declaration;
    })
    .replace(/^export \{\};\n/m, '');
  const unhandled = /^(?:import|export)\b.*/m.exec(code);
  if (unhandled) throw new Error(`${name}: verify.mjs cannot hold "${unhandled[0]}"`);
  const types = typesOf(name, code);
  const about = types ? `//\n// Its types and fields:\n${asComment(types)}\n` : '';
  const body =
    exported.length > 0
      ? `sections['${name}'] = (() => {\n${code}\nreturn { ${exported.join(', ')} };\n})();`
      : `{\n${code}}`;
  sections.set(name, `// ======== ${name} ========\n${about}${body}`);
}

export function buildVerifier() {
  addSection(ENTRY);
  const imports = [...nodeImports].map(([path, name]) => `import * as ${name} from '${path}';`).join('\n');
  const parts = [HEADER, imports, 'const sections = {};', ...sections.values(), asComment(read('LICENSE'))];
  const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
  const formatted = execFileSync(process.execPath, [biome, 'format', '--stdin-file-path=verify.mjs'], {
    cwd: root,
    input: parts.join('\n\n'),
  });
  mkdirSync(new URL('dist/src/bundles', root), { recursive: true });
  writeFileSync(new URL('dist/src/bundles/verify.mjs', root), formatted);
}
