import { at } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import { refuseConstraints } from '../constraints.js';
import type { ReadOptions } from '../options.js';
import { attributeOf, headsText, mayDescribe } from './heading-words.js';
import { keywordOf } from './keywords.js';
import { lineOf, type Matrix, namesOf, type Side, without } from './matrix.js';
import { isName } from './numbers.js';
import { isDate, isRound } from './rounds.js';
import { type Cell, fault, filled, placeOf } from './table.js';

/** Takes out the supposed agents and items that only describe the others: weights, capacities, timestamps. */
export function withoutAttributes(given: Matrix, options: ReadOptions): Matrix {
  let matrix = given;
  for (const side of ['agent', 'item'] as const) {
    const dropped = new Set<number>();
    const names = namesOf(matrix, side);
    for (const [index, name] of names.entries()) {
      const role = names.length > 1 ? roleOf(matrix, side, index) : undefined;
      if (role === undefined) continue;
      if (role === 'doubtful') {
        options.onWarning?.(`${quoted(name.text)} was read as an ${side}; delete it if it is none`);
        continue;
      }
      dropped.add(index);
      const asName = `write '${name.text} if it is an ${side}'s name`;
      if (role === 'description') options.onWarning?.(`${quoted(name.text)} was ignored; ${asName}`);
      else if (role === 'constraint') {
        const holders = side === 'agent' ? 'items' : 'agents';
        at(placeOf(name), () => refuseConstraints([`${quoted(name.text)} for its ${holders} (${asName})`], options));
      } else if (matrix.weights) throw fault(name, `${quoted(name.text)} gives the weights a second time`);
      else matrix = { ...matrix, weights: lineOf(matrix, side, index) };
    }
    matrix = without(matrix, side, dropped);
  }
  return matrix;
}

type Role = 'weights' | 'constraint' | 'description' | 'doubtful';

/** What a line is, if not plainly the agent or item that its place suggests. */
function roleOf(matrix: Matrix, side: Side, index: number): Role | undefined {
  const name = namesOf(matrix, side)[index];
  const attribute = attributeOf(name.text);
  const cells = (): Cell[] => filled(lineOf(matrix, side, index).filter((cell) => cell !== undefined));
  const all = (holds: (cell: Cell) => boolean): boolean => cells().length > 0 && cells().every(holds);
  if (side === 'item' && arrives(matrix, index)) return attribute ? 'doubtful' : undefined;
  if (headsText(name.text) && all(isName)) return 'description';
  if (keywordOf(name) === 'time' && side === 'item' && all(isDate)) return 'description';
  if (attribute === 'weight') return side === 'item' ? 'weights' : 'constraint';
  // One copy of each item is what the model has anyway.
  if (attribute === 'constraint')
    return side === 'agent' && all(({ text }) => text === '1') ? 'description' : 'constraint';
  if (attribute === 'timestamp' || attribute === (side === 'item' ? 'ofAgent' : 'ofItem')) return 'description';
  const loneW = name.text === 'w' && namesOf(matrix, side).every((other) => other === name || other.text.length > 1);
  return attribute || loneW || mayDescribe(name.text) ? 'doubtful' : undefined;
}

/** Only an item has a round. */
export function arrives({ rounds }: Matrix, item: number): boolean {
  return rounds !== undefined && isRound(rounds[item]) && rounds[item].text !== '0';
}
