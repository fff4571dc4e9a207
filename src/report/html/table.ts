import type { ReportTable } from '../subject.js';
import { grouped } from './text.js';

const MOST_ROWS = 1000;

/** A table as markup that needs no script. `escaped` makes users' text safe. */
export function tableMarkup({ heading, hint, rows }: ReportTable, escaped: (text: string) => string): string {
  const cells = (tag: string, texts: readonly string[]): string =>
    texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join('');
  const [header, ...body] = rows;
  const cut = `Cut short: these are the first ${grouped(MOST_ROWS)} of ${grouped(body.length)} rows. --json has all.`;
  const lines = body.slice(0, MOST_ROWS).map((row) => `<tr>${cells('td', row)}</tr>`);
  return `<h2>${escaped(heading)}</h2>
<section class="card outcome">
${body.length > MOST_ROWS ? `<p class="note">${cut}</p>` : ''}
${hint ? `<p class="hint">${escaped(hint)}</p>` : ''}
<div class="scroller" role="group" tabindex="0" aria-label="${escaped(heading)}">
<table>
<thead><tr>${cells('th', header)}</tr></thead>
<tbody>${lines.join('\n')}</tbody>
</table>
</div>
</section>`;
}
