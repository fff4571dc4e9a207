// The controls for an instance's setting, and for how a table is read.

import { hint } from '../../report/html/browser/dom.js';
import { type Choice, checkField, linesField, selectField, textField, withDefaultSaid } from './fields.js';
import { checks, folded, type Group, type Part, row } from './parts.js';

const AS_READ = 'as in the table';
const DETECTED: Choice = ['', 'as it looks'];
const FORMATS = ['json', 'fairpyx', 'csv', 'tsv', 'xlsx', 'spliddit', 'latex', 'markdown', 'python', 'matlab'];
export const BATCHES_HELP = 'Their sizes: 3,1x5 is three items, then five rounds of one.';

const named = (...names: string[]): Choice[] => names.map((name) => [name, name]);

/** The kind, the model, δ and the weights. Left alone, each is as a table has it, or else as usual. */
function settingFields(isOfTable: boolean): Part[] {
  const menu = (usual: string, ...others: string[]): Choice[] =>
    isOfTable ? [['', AS_READ], ...named(usual, ...others)] : [['', usual], ...named(...others)];
  const modelHelp = 'At round t, future counts rounds t and later; cumulative counts 1 to t.';
  const deltaHelp = 'For the future model, such as 9/10. To solve or search for every δ at once, type all.';
  const weightsHelp = 'One for each agent, such as 1,2,2.';
  const fields = [
    selectField('--kind', 'Items', menu('goods', 'chores', 'mixed'), 'Mixed items have values of any sign.'),
    selectField('--model', 'Model', menu('future', 'cumulative'), modelHelp),
    textField('--delta', 'Discount δ', { placeholder: isOfTable ? AS_READ : '1', help: deltaHelp }),
  ];
  return [
    ...(isOfTable ? fields : fields.map(withDefaultSaid)),
    textField('--weights', 'Weights', { placeholder: isOfTable ? AS_READ : 'equal', help: weightsHelp }),
  ];
}

export const shapeSetting = (): Part => row(...settingFields(false));
export const kindField = (): Part => settingFields(false)[0];

export function tableSetting(): Group {
  return folded(
    'Change the batches, the model or the discount',
    hint('A table that does not say is about goods, one a round, in the future model with δ = 1.'),
    row(
      textField('--batches', 'Batches', { placeholder: AS_READ, help: BATCHES_HELP }),
      checkField(['--static'], 'All items in one batch'),
    ),
    row(...settingFields(true)),
  );
}

/** Every option that a refusal of a table can name. */
export function tableReading(isOfFile: boolean): Group {
  const ofFile = [
    textField('--sheet', 'Sheet', { help: 'Of a workbook, by name or number.' }),
    textField('--encoding', 'Encoding', { help: 'Such as windows-1251.' }),
  ];
  return folded(
    'Say how the table is to be read',
    row(
      selectField('--layout', 'Each row is', [
        DETECTED,
        ['agent-rows', 'an agent'],
        ['item-rows', 'an item'],
        ['long', 'an agent, an item and a value'],
      ]),
      selectField('--names', 'Place of names', [DETECTED, ...named('top', 'left', 'both', 'none')]),
      textField('--rounds-from', 'Rounds are in', { help: 'The name of a row or column.' }),
      textField('--weights-from', 'Weights are in', { help: 'The name of a row or column.' }),
      linesField('--drop', 'Leave out', 'Rows or columns, one name a line.'),
      linesField('--keep', 'Keep', 'Rows or columns that are plain agents or items, one name a line.'),
      linesField('--expand', 'Expand', 'Headings such as g2-g5 that stand for several, one a line.'),
      linesField('--set', 'Symbols', 'Such as ε=1/100, one a line.'),
      selectField('--format', 'Format', [DETECTED, ...named(...FORMATS)]),
      selectField('--decimal', 'Decimal mark', [DETECTED, ...named('point', 'comma')]),
      selectField('--date-order', 'Dates', [DETECTED, ['dmy', 'day first'], ['mdy', 'month first']]),
      selectField('--missing', 'Missing values', [
        ['', 'are refused'],
        ['zero', 'count as 0'],
      ]),
      ...(isOfFile ? ofFile : []),
    ),
    checks(checkField(['--ignore-constraints'], 'Ignore capacities and conflicts')),
  );
}
