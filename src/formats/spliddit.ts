import type { Instance } from '../model/instance.js';
import { instanceFromData, refuseOversize } from '../model/instance-data.js';
import { InputError } from '../support/errors.js';
import { counted, wholeNumber } from '../support/words.js';
import { refuseConstraints } from './constraints.js';
import { warnOfRounding } from './floats.js';
import { type ReadOptions, refuseLineOptions, TABLE_OPTIONS, warnOfUnused } from './options.js';

/** Reads a line `n m`, then n rows of m values, then the number of copies of each item. */
export function readSpliddit(text: string, options: ReadOptions): Instance {
  const [sizes, ...lines] = text
    .split(/\r\n?|\n/)
    .flatMap((line, index) => (line.trim() === '' ? [] : [{ number: index + 1, words: line.trim().split(/\s+/) }]));
  if (sizes.words.length !== 2) {
    throw new InputError(`line ${sizes.number}: a Spliddit file starts with two numbers, of agents and of items`);
  }
  const agents = wholeNumber(`line ${sizes.number}: the number of agents`, sizes.words[0], 1);
  const items = wholeNumber(`line ${sizes.number}: the number of items`, sizes.words[1], 1);
  refuseOversize(agents, items);
  const promise = `line ${sizes.number} announces`;
  for (const { number, words } of lines) {
    if (words.length !== items) {
      throw new InputError(
        `line ${number}: has ${counted(words.length, 'value')}, but ${promise} ${counted(items, 'item')}`,
      );
    }
  }
  // A blank line sets the copies apart, so that they never stand in for a lost agent, nor an extra agent for them.
  const last = lines.length - 1;
  const setApart = last > 0 && lines[last].number > lines[last - 1].number + 1;
  const allOnes = last > 0 && lines[last].words.every((word) => Number(word) === 1);
  const hasCopies = lines.length > agents ? setApart || allOnes : setApart && allOnes;
  const rows = hasCopies ? lines.slice(0, last) : lines;
  if (rows.length !== agents) {
    throw new InputError(`${promise} ${counted(agents, 'agent')}, but the file has values for ${rows.length}`);
  }
  refuseConstraints(hasCopies && !allOnes ? [`several copies of an item (line ${lines[last].number})`] : [], options);
  refuseLineOptions(options);
  warnOfUnused([...TABLE_OPTIONS, 'missing'], 'a Spliddit file (--format csv reads a table)', options);
  const values = rows.map(({ words }) => words);
  warnOfRounding(values, options);
  return instanceFromData({ values }, options, (agent) => `line ${rows[agent].number}`);
}
