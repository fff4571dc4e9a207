import { type Choice, type Part, row, selectField, textField } from './fields.js';

const KINDS: Choice[] = [
  ['goods', 'goods'],
  ['chores', 'chores'],
  ['mixed', 'mixed: values of any sign'],
];
const MODELS: Choice[] = [
  ['future', 'future: this round and later ones'],
  ['cumulative', 'cumulative: all rounds so far'],
];

/** The kind, the model, δ and the weights. With `unset`, the label of leaving each as a table has it. */
export function settingFields(unset?: string): Part {
  const choices = ([[, usual], ...others]: Choice[], all: Choice[]): Choice[] =>
    unset === undefined ? [['', usual], ...others] : [['', unset], ...all];
  return row(
    selectField('--kind', 'Items', choices(KINDS, KINDS)),
    selectField('--model', 'Which items count at a round', choices(MODELS, MODELS)),
    textField('--delta', 'Discount δ', { placeholder: unset ?? '1', help: 'For the future model, such as 9/10.' }),
    textField('--weights', 'Weights', { placeholder: unset ?? 'equal', help: 'One an agent, such as 1,2,2.' }),
  );
}
