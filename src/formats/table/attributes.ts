import { at } from '../../support/errors.js';
import { sum } from '../../support/lists.js';
import { quoted } from '../../support/words.js';
import { refuseConstraints } from '../constraints.js';
import type { ReadOptions } from '../options.js';
import { attributeOf, headsText, headsTime, mayDescribe, statisticOf } from './heading-words.js';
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
      if (role === 'shares') {
        const cure = `Head it "weight" if it holds their entitlements, and otherwise delete it or write '${name.text}`;
        throw fault(name, `${quoted(name.text)} divides a whole among the agents, unlike an item. ${cure}`);
      }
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
      else {
        options.onWarning?.(`${quoted(name.text)} was read as the agents' entitlements; ${asName}`);
        matrix = { ...matrix, weights: lineOf(matrix, side, index) };
      }
    }
    matrix = without(matrix, side, dropped);
  }
  return matrix;
}

type Role = 'weights' | 'shares' | 'constraint' | 'description' | 'doubtful';

/** What a line is, if not plainly the agent or item that its place suggests. */
function roleOf(matrix: Matrix, side: Side, index: number): Role | undefined {
  const name = namesOf(matrix, side)[index];
  const attribute = attributeOf(name.text);
  const cells = (): Cell[] => filled(lineOf(matrix, side, index).filter((cell) => cell !== undefined));
  const all = (holds: (cell: Cell) => boolean): boolean => cells().length > 0 && cells().every(holds);
  if (side === 'item' && arrives(matrix, index)) return attribute ? 'doubtful' : undefined;
  if (headsText(name.text) && all(isName)) return 'description';
  if (side === 'item' && (keywordOf(name) === 'time' || headsTime(name.text)) && (all(isDate) || all(isUnixTime)))
    return 'description';
  if (attribute === 'weight') return side === 'item' ? 'weights' : 'constraint';
  // One copy of each item is what the model has anyway.
  if (attribute === 'constraint')
    return side === 'agent' && all(({ text }) => text === '1') ? 'description' : 'constraint';
  if (attribute === 'timestamp') return 'description';
  if (attribute === (side === 'item' ? 'ofAgent' : 'ofItem'))
    return isAmongNames(namesOf(matrix, side), index) ? 'doubtful' : 'description';
  if (side === 'item' && /^shares?( ?\(%\))?$/i.test(name.text) && addUpToWhole(cells())) return 'shares';
  const loneW = name.text === 'w' && namesOf(matrix, side).every((other) => other === name || other.text.length > 1);
  return attribute || loneW || mayDescribe(name.text) ? 'doubtful' : undefined;
}

/** What describes the others stands before or after them. Between Smith and Jones, Price is a person. */
function isAmongNames(names: readonly Cell[], index: number): boolean {
  const isPlain = ({ text }: Cell): boolean =>
    !(attributeOf(text) || statisticOf(text) || headsText(text) || mayDescribe(text));
  return (
    /^[a-z]+$/i.test(names[index].text) && names.slice(0, index).some(isPlain) && names.slice(index + 1).some(isPlain)
  );
}

function addUpToWhole(cells: Cell[]): boolean {
  const figures = cells.map(({ text }) => text.replace(',', '.').split('/').map(Number.parseFloat));
  const total = sum(figures.map(([above, below = 1]) => above / below));
  return (
    cells.length > 1 &&
    figures.every(([above]) => above > 0) &&
    [1, 100].some((whole) => Math.abs(total / whole - 1) < 0.02)
  );
}

/** Seconds or milliseconds since 1970. */
function isUnixTime({ text }: Cell): boolean {
  return /^1\d{9}(\d{3}|\.\d+)?$/.test(text);
}

/** Only an item has a round. */
export function arrives({ rounds }: Matrix, item: number): boolean {
  return rounds !== undefined && isRound(rounds[item]) && rounds[item].text !== '0';
}
