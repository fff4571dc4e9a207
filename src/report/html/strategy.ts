import type { AllocatorMove, AllocatorTable } from '../../prove/online/allocator-table.js';
import { treeLegend } from '../game-tree.js';
import { grouped } from './text.js';

function moveText({ to, next, reading = {} }: AllocatorMove): string {
  const names = Object.entries(reading).map(([name, read]) => `${read} for ${name}`);
  const placed = to.length > 0 ? `to ${to.join(', then to ')}` : 'wait';
  return `${placed}${next === undefined ? '' : ` → ${next}`}${names.length > 0 ? `, reading ${names.join(', ')}` : ''}`;
}

/** The allocator's strategy as markup that needs no script. `escaped` makes users' text safe. */
export function strategyMarkup(table: AllocatorTable, escaped: (text: string) => string): string {
  const { keeps, agents, lookahead, items, rows, positions } = table;
  const legend = [
    `It keeps ${keeps}. ${treeLegend(agents)}`,
    lookahead > 0
      ? 'Start at position 1. Under the item that comes into sight stands who gets the oldest item not yet placed,'
      : 'Start at position 1. Under the item that arrives stands who gets it,',
    'and after the arrow the next position.',
    rows.flat().some(({ reading }) => reading) &&
      'Where names are to be read otherwise, that holds from then on, for the order of the values too.',
  ].filter(Boolean);
  const cells = (tag: string, texts: string[]): string =>
    texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join('');
  const lines = rows.map((moves, index) => `<tr><th>${index + 1}</th>${cells('td', moves.map(moveText))}</tr>`);
  const cut = `Cut short: these are the first ${grouped(rows.length)} of ${grouped(positions)} positions. The certificate has all.`;
  return `<h2>The allocator's strategy</h2>
<section class="card strategy">
${rows.length < positions ? `<p class="note">${cut}</p>` : ''}
<p class="hint">${escaped(legend.join(' '))}</p>
<div class="scroller" role="group" tabindex="0" aria-label="The allocator's strategy">
<table>
<thead><tr>${cells('th', ['position', ...items.map((values) => `(${values.join(', ')})`)])}</tr></thead>
<tbody>${lines.join('\n')}</tbody>
</table>
</div>
</section>`;
}
