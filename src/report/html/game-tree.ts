import type { TreeLine } from '../game-tree.js';

const ROW = 28;
const INDENT = 30;
/** A generous width for a character of the page's font, since Node cannot measure text. */
const CHARACTER = 7.6;
const LOOKS = {
  case: { mark: '<circle r="5.5" fill="#17508f"/>', text: 'fill="#1c2430" font-weight="600"' },
  fails: { mark: '<path d="M-4-4 4 4M-4 4 4-4" stroke="#b3301c" stroke-width="2"/>', text: 'fill="#b3301c"' },
  elsewhere: {
    mark: '<rect x="-4" y="-4" width="8" height="8" fill="#fff" stroke="#5d6877"/>',
    text: 'fill="#5d6877"',
  },
};

/** The adversary's tree as markup that needs no script. `escaped` makes users' text safe. */
export function gameTreeMarkup(lines: readonly TreeLine[], legend: string, escaped: (text: string) => string): string {
  const at = (index: number): { x: number; y: number } => ({
    x: 10 + lines[index].depth * INDENT,
    y: (index + 0.5) * ROW,
  });
  const edges = lines.map(({ parent }, index) => {
    if (parent === undefined) return '';
    const [from, to] = [at(parent), at(index)];
    return `M${from.x} ${from.y}V${to.y - 8}q0 8 8 8H${to.x - 7}`;
  });
  const labels = lines.map(({ to, text }) => (to === undefined ? text : `to ${to}: ${text}`));
  const rows = lines.map(({ kind }, index) => {
    const { mark, text } = LOOKS[kind];
    const label = `<text x="12" y="4.5" ${text}>${escaped(labels[index])}</text>`;
    return `<g transform="translate(${at(index).x} ${at(index).y})">${mark}${label}</g>`;
  });
  const width = labels.reduce((most, label, index) => Math.max(most, at(index).x + 20 + CHARACTER * label.length), 0);
  return `<h2>The adversary's tree</h2>
<section class="card">
<p class="hint">${escaped(legend)} Under each item stands every way to place it.</p>
<div class="scroller" role="group" tabindex="0" aria-label="The adversary's tree">
<svg width="${Math.ceil(width)}" height="${lines.length * ROW}" font-size="14">
<path d="${edges.join('')}" fill="none" stroke="#5d6877"/>
${rows.join('\n')}
</svg>
</div>
</section>`;
}
