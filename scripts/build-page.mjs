// Makes envyproof.html: the forms, the engine for their worker, and the styles, in one file that fetches nothing.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { licenseComment } from './licenses.mjs';
import { bundleWithoutNode, packageOf } from './without-node.mjs';

const root = new URL('..', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(new URL(folder, root)).flatMap((file) => (file.endsWith(ending) ? [`${folder}/${file}`] : []));

/** Where the engine takes its package to be. */
const HOME = '/envyproof.package';
const REPORT = { script: 'dist/src/report/html/bundle/main.js', style: 'dist/src/report/html/bundle/style.css' };

function packageFiles() {
  const paths = [...filesIn('constraints', '.fair'), ...filesIn('counterexamples', '.json'), ...Object.values(REPORT)];
  const { version, engines } = JSON.parse(read('package.json'));
  const files = [...paths.map((path) => [path, read(path)]), ['package.json', JSON.stringify({ version, engines })]];
  return Object.fromEntries(files.map(([path, text]) => [`${HOME}/${path}`, text]));
}

async function bundled(entry, options) {
  const { outputFiles, metafile } = await bundleWithoutNode({ entryPoints: [entry], minify: true, ...options });
  const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => packageOf(path) ?? []));
  const text = [outputFiles[0].text, ...[...packages].sort().map(licenseComment)].join('\n');
  // An HTML parser would take the first for the start of a comment, and would drop the second before it is hashed.
  return text.replaceAll('<!--', '\\x3c!--').replaceAll('\r', '');
}

const hashes = (...texts) =>
  texts.map((text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`).join(' ');

export async function buildPage() {
  const define = {
    'import.meta.url': JSON.stringify(`file://${HOME}/dist/src/support/paths.js`),
    PACKAGE_FILES: JSON.stringify(packageFiles()),
  };
  const [engine, script, style] = await Promise.all([
    bundled('src/page/worker/main.ts', { define }),
    bundled('src/page/browser/main.ts', { inject: [] }),
    bundled('src/page/browser/style.css', { inject: [] }),
  ]);
  // A report is shown in a frame, which inherits this policy.
  const policy = [
    "default-src 'none'",
    `script-src ${hashes(script, read(REPORT.script))}`,
    `style-src ${hashes(style, read(REPORT.style))}`,
    'worker-src blob:',
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  const page = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>envyproof: fair division over time</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript. It uses no network.</noscript>
<script type="text/plain" id="engine">${engine}</script>
<script>${script}</script>
</body>
<!--
${read('LICENSE')}-->
</html>
`;
  writeFileSync(new URL('dist/envyproof.html', root), page);
}
