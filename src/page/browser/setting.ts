import { type Choice, type Part, row, selectField, textField } from './fields.js';

const KINDS: Choice[] = [
  ['goods', 'goods'],
  ['chores', 'chores'],
  ['mixed', 'mixed'],
];
const MODELS: Choice[] = [
  ['future', 'future'],
  ['cumulative', 'cumulative'],
];

export const kindField = (): Part => selectField('--kind', 'Items', [['', 'goods'], ...KINDS.slice(1)]);

/** The kind, the model, δ and the weights. With `unset`, the label of leaving each as a table has it. */
export function settingFields(unset?: string): Part {
  const choices = ([[, usual], ...others]: Choice[], all: Choice[]): Choice[] =>
    unset === undefined ? [['', usual], ...others] : [['', unset], ...all];
  return row(
    selectField('--kind', 'Items', choices(KINDS, KINDS), 'Mixed items have values of any sign.'),
    selectField(
      '--model',
      'Model',
      choices(MODELS, MODELS),
      'At round t, future counts rounds t and later; cumulative counts 1 to t.',
    ),
    textField('--delta', 'Discount δ', { placeholder: unset ?? '1', help: 'For the future model, such as 9/10.' }),
    textField('--weights', 'Weights', { placeholder: unset ?? 'equal', help: 'One for each agent, such as 1,2,2.' }),
  );
}
