import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import type { Budget } from '../../support/budget.js';
import { ensure } from '../../support/errors.js';
import { builtFile } from '../../support/paths.js';
import { packageVersion } from '../../support/version.js';
import type { ReportSubject } from '../subject.js';
import { deltaLineMarkup } from './delta-line.js';
import { displayText } from './display.js';
import { gameTreeMarkup } from './game-tree.js';
import { sectionsOf } from './sections.js';
import { strategyMarkup } from './strategy.js';
import { tableMarkup } from './table.js';

const SENTENCE_LENGTH = 5_000;
const PARAGRAPH_LENGTH = 100_000;
const VERDICT_WORDS = { yes: 'Yes', no: 'No', unknown: 'Unknown' } as const;

/** One page that needs no other file. Its policy lets it run its own script and fetch nothing. */
export async function renderReport(subject: ReportSubject, budget: Budget): Promise<string> {
  const script = bundled('main.js');
  const style = bundled('style.css');
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; base-uri 'none'`;
  const data = JSON.stringify(await sectionsOf(subject, budget)).replaceAll('<', '\\u003c');
  const [answer = '', ...details] = subject.summary.map(escaped);
  const { deltas, gameTree, reasons, strategy, tables = [] } = subject;
  const withoutScript = [
    reasons ? reasonsMarkup(reasons) : '',
    ...tables.map((table) => tableMarkup(table, escaped)),
    deltas ? deltaLineMarkup(deltas, escaped) : '',
    strategy ? strategyMarkup(strategy, escaped) : '',
    gameTree ? gameTreeMarkup(gameTree.lines, gameTree.legend, escaped) : '',
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(subject.title)} · envyproof</title>
<style>${style}</style>
</head>
<body>
<header>
<p class="brand">envyproof report</p>
<h1>${escaped(subject.title)}</h1>
<div class="answer ${subject.verdict}">
<p><strong>${VERDICT_WORDS[subject.verdict]}:</strong> ${answer}</p>
${details.map((sentence) => `<p>${sentence}</p>`).join('\n')}
</div>
</header>
<main>${withoutScript.join('')}<noscript>The tables and figures need JavaScript.</noscript></main>
<footer>Made by envyproof ${packageVersion()}. Every comparison was made in exact arithmetic. A number marked ≈ is rounded for display only.</footer>
<script type="application/json" id="sections">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

function reasonsMarkup(paragraphs: readonly string[]): string {
  const text = paragraphs.map((paragraph) => `<p>${escapedUpTo(paragraph, PARAGRAPH_LENGTH)}</p>`).join('\n');
  return `<h2>Why no allocation is fair</h2>\n<section class="card">\n${text}\n</section>`;
}

function bundled(name: string): string {
  const path = builtFile(`report/html/bundle/${name}`);
  ensure(existsSync(path), `npm run build has made ${path}`);
  return readFileSync(path, 'utf8');
}

function escaped(text: string): string {
  return escapedUpTo(text, SENTENCE_LENGTH);
}

function escapedUpTo(text: string, length: number): string {
  return displayText(text, length).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
