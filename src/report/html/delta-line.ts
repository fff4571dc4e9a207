import type { DeltaInterval, EveryDelta } from '../../solve/every-delta/answer.js';
import { range } from '../../support/lists.js';
import { intervalText, isPoint, rootSentences } from '../terminal/every-delta.js';

const [LEFT, LENGTH, AXIS] = [110, 720, 104];
const ROWS = { fails: { y: 30, colour: '#b3301c' }, fair: { y: 70, colour: '#17508f' } };
const MOST_ALLOCATIONS_LISTED = 200;

const xOf = (delta: number | string): string => (LEFT + LENGTH * Number(delta)).toFixed(2);

/** A full dot is an end that belongs to the interval, and a hollow one is an end that does not. */
function intervalMarkup(interval: DeltaInterval, { y, colour }: (typeof ROWS)['fair']): string {
  const { from, to } = interval;
  const dots = (isPoint(interval) ? [from] : [from, to]).map(
    ({ about, included }) => `<circle cx="${xOf(about)}" cy="${y}" r="4" fill="${included ? colour : '#fff'}"/>`,
  );
  const title = `<title>${intervalText(interval).replaceAll('<', '&lt;')}</title>`;
  const line = `<path d="M${xOf(from.about)} ${y}H${xOf(to.about)}" stroke-width="5"/>`;
  return `<g stroke="${colour}" stroke-width="1.5">${title}${line}${dots.join('')}</g>`;
}

/** Neighbouring intervals as one, whatever their allocations. */
function joined(intervals: readonly DeltaInterval[], gaps: readonly DeltaInterval[]): DeltaInterval[] {
  const endsAtGap = ({ to }: DeltaInterval): boolean =>
    gaps.some(({ from }) => from.about === to.about && from.included !== to.included);
  const runs: DeltaInterval[] = [];
  for (const interval of intervals) {
    const last = runs.at(-1);
    if (!last || endsAtGap(last)) runs.push(interval);
    else
      runs[runs.length - 1] = { from: last.from, to: interval.to, example: (isPoint(last) ? interval : last).example };
  }
  return runs;
}

function figure({ failsFor, fairFor }: EveryDelta): string {
  const ticks = range(11).map((tenth) => {
    const x = xOf(tenth / 10);
    return `<path d="M${x} 12V${AXIS - 14}" stroke="#d5dae1"/><text x="${x}" y="${AXIS}" text-anchor="middle">${tenth / 10}</text>`;
  });
  const label = (y: number, text: string): string => `<text x="${LEFT - 16}" y="${y}" text-anchor="end">${text}</text>`;
  return `<svg viewBox="0 0 860 116" width="860" height="116" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1c2430">
<title>The δ from 0 to 1 with no fair allocation, and those with one</title>
${ticks.join('')}${label(ROWS.fails.y + 4, 'none is fair')}${label(ROWS.fair.y + 4, 'one is fair')}${label(AXIS, 'δ')}
${failsFor.map((interval) => intervalMarkup(interval, ROWS.fails)).join('\n')}
${joined(fairFor, failsFor)
  .map((interval) => intervalMarkup(interval, ROWS.fair))
  .join('\n')}
</svg>`;
}

/** The line of δ as markup that needs no script. `escaped` makes users' text safe. */
export function deltaLineMarkup(answer: EveryDelta, escaped: (text: string) => string): string {
  const { failsFor, fairFor } = answer;
  const failures = failsFor.map(
    (interval) =>
      `<li>${escaped([`None is fair for ${intervalText(interval)}`, ...rootSentences(interval)].join('; '))}.</li>`,
  );
  const cells = (tag: string, texts: string[]): string =>
    `<tr>${texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join('')}</tr>`;
  const rows = fairFor
    .slice(0, MOST_ALLOCATIONS_LISTED)
    .map((each) =>
      cells('td', [intervalText(each), ...Object.values(each.allocation).map((items) => items.join(', '))]),
    );
  const cut = `<p class="note">Cut short: these are the first ${rows.length} of ${fairFor.length} intervals. --json has all.</p>`;
  const allocations = (): string => `<details><summary>A fair allocation for each δ that has one</summary>
${rows.length < fairFor.length ? cut : ''}
<div class="scroller" role="group" tabindex="0" aria-label="Fair allocations by δ"><table>
<thead>${cells('th', ['δ', ...Object.keys(fairFor[0].allocation)])}</thead>
<tbody>${rows.join('\n')}</tbody>
</table></div></details>`;
  return `<h2>Every δ</h2>
<section class="card deltas">
<div class="scroller" role="group" tabindex="0" aria-label="The line of δ">${figure(answer)}</div>
<p class="hint">A full dot belongs to its interval, and a hollow one does not.</p>
${failures.length > 0 ? `<ul>${failures.join('\n')}</ul>` : ''}
${fairFor.length > 0 ? allocations() : ''}
</section>`;
}
