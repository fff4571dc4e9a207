import { quoted } from '../../support/words.js';
import type { ReadOptions } from '../options.js';
import { isKeyword, splitCorner } from './keywords.js';
import { roundsRow } from './rounds.js';
import { type Cell, columnOf, fault, type Table, transpose } from './table.js';

/** How much a side's names look like agents (above 0) or like items (below). It takes 2 to turn a table round. */
const LIKENESS = [
  { names: /^agent[ _]?(\d+|[a-z])$/i, plain: 2, typeset: 2 },
  { names: /^(good|item|chore)[ _]?(\d+|[a-z])$/i, plain: -2, typeset: -2 },
  { names: /^(g_?\d+|([-−] ?)?[vucd]_i ?\([a-z]\d*\))$/i, plain: -1, typeset: -1 },
  { names: /^([-−] ?)?([vu](\d+|_\w+)( ?\(.*\))?|[VUcdCD](\d+|_\w+) ?\(.*\))$/, plain: 1, typeset: 2 },
  { names: /^(player[ _]?|a_?)\d+$/i, plain: 1, typeset: 1 },
  // The people of examples.
  {
    names: /^(al|alice|ann[ae]?|ben|bo|bob|carl|carol|charlie|cy|dan|dave|david|eve|george|john|mary)$/i,
    plain: 1,
    typeset: 1,
  },
  { names: /^[oce]_?\d+$/, plain: -0.5, typeset: -1 },
  { names: /^[a-h]$/, plain: 0, typeset: -0.5 },
];
const HEADS_THINGS = /^(task|job|duty|product|resource|course|asset|gift|room|house|lot|thing)s?([ _-]?(id|name))?$/i;
const TURNED =
  /rows?( are| is| ?[=:]) ?(an? )?(item|good|chore)|(item|good|chore)s? ([x×]|by) (agent|player)|transpos/i;

/** Whether the rows of a matrix are items. Where the signs are weak or disagree, the user must say. */
export function orientationOf(
  { rows, nested, typeset, captions = [] }: Table,
  { top, left }: { top: boolean; left: boolean },
  options: ReadOptions,
): { byItem: boolean; assumed?: boolean } {
  if (options.layout) return { byItem: options.layout === 'item-rows' };
  const corner = top && left ? rows[0][0] : { text: '' };
  const across = top ? rows[0].slice(Number(left)) : [];
  const down = left ? columnOf(rows.slice(Number(top)), 0) : [];
  const ask = (cause: string): never => {
    const cure = 'Choose --layout agent-rows or --layout item-rows';
    throw fault(rows[0][0], `the rows could be agents or items: ${cause}. ${cure}`);
  };
  const announced = (byItem: boolean, assumed = false): { byItem: boolean; assumed: boolean } => {
    const row = nested === 'keys' ? 'outer key' : 'row';
    options.onWarning?.(`each ${row} was read as an ${byItem ? 'item' : 'agent'} (see --layout)`);
    return { byItem, assumed };
  };

  // Items have rounds, and agents have weights. An agent may have a date, though.
  const hasRoundRow = left && roundsRow(rows, options) >= 0;
  const roundsHeading = top ? rows[0][roundsRow(transpose(rows), options)] : undefined;
  if (roundsHeading && (isKeyword(roundsHeading, 'round') || roundsHeading.text === options.roundsFrom)) {
    return hasRoundRow || isKeyword(corner, 'agent') ? ask('a column holds rounds') : { byItem: true };
  }
  if (hasRoundRow || across.some(({ text }) => text === options.weightsFrom)) return { byItem: false };
  if (down.some(({ text }) => text === options.weightsFrom)) return { byItem: true };
  if (roundsHeading === corner) return announced(true);

  const [acrossVote, downVote] = [likeness(across, typeset), -likeness(down, typeset)];
  const vote = acrossVote + downVote;
  const title = captions.find((text) => TURNED.test(text));
  const split = splitCorner(corner);
  if (split && (split === 'item' ? vote > -1 : vote < 1)) return split === 'item' ? announced(true) : { byItem: false };
  if (split || title)
    ask(title ? `the title says ${quoted(title)}` : `the names do not bear out ${quoted(corner.text)}`);
  // G1 may be a group.
  if (acrossVote >= 1 && downVote >= 1 && !/^G\d/.test(down[0].text)) return announced(true);
  // In a paper, and in the plural, a corner heads its row as often as its column.
  const isPlural = /s$/i.test(corner.text);
  const eitherWay = `${quoted(corner.text)} could head the first row or the first column`;
  // People's names have capitals more often than those of things.
  const hasCapitals = (cells: Cell[]): boolean => mostly(cells, /^\p{Lu}\p{Ll}+$/u);
  const hasNone = (cells: Cell[]): boolean => mostly(cells, /^\p{Ll}{3,}$/u);
  const isNumbered = mostly(across, /^\d+$/);
  if (isKeyword(corner, 'item')) {
    if (vote <= (typeset || isPlural ? -1 : -2)) return announced(false);
    const looksUpright = vote < 0 || (hasCapitals(down) && (hasNone(across) || isNumbered)) || (typeset && isNumbered);
    return vote < 1 && (isPlural || looksUpright) ? ask(eitherWay) : announced(true);
  }
  const looksTurned = vote >= 1 || (vote >= 0 && hasNone(down) && hasCapitals(across));
  if (isKeyword(corner, 'agent')) {
    const isOpen = (typeset || isPlural) && (looksTurned || (hasNone(down) && isNumbered));
    return vote >= 2 || isOpen ? ask(eitherWay) : { byItem: false };
  }
  if (vote >= 2 && Math.max(acrossVote, downVote) >= 2) return announced(true);
  if (vote > -1 && HEADS_THINGS.test(corner.text)) ask(`the corner says ${quoted(corner.text)}`);

  if (vote >= 1 || (looksTurned && !nested && !isKeyword(corner, 'label')))
    ask('the names suggest a column for each agent');
  return vote > -2 ? announced(false, vote > -1) : { byItem: false };
}

function likeness(cells: Cell[], isTypeset = false): number {
  return LIKENESS.find(({ names }) => mostly(cells, names))?.[isTypeset ? 'typeset' : 'plain'] ?? 0;
}

/** A few of the names may head totals or the like. */
function mostly(cells: Cell[], pattern: RegExp): boolean {
  const sample = cells.slice(0, 100);
  return 2 * sample.filter(({ text }) => pattern.test(text.normalize('NFKC'))).length > sample.length;
}
