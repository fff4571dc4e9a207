// The forms of search, prove and play, which ask about all instances of a shape.

import { hint } from '../../report/html/browser/dom.js';
import { FOUND_FILE, REPORT_FILE } from '../messages.js';
import { certificateField, FairnessTab, type Shared } from './fairness-tab.js';
import { type Choice, checkField, chosenLabel, labelled, selectField, textField } from './fields.js';
import type { OwnDefinitions } from './own-definitions.js';
import { announceChange, checks, either, type Part, row, savedText, stack, step } from './parts.js';
import { RequirementList } from './requirements.js';
import { BATCHES_HELP, kindField, shapeSetting } from './setting.js';

/** The claims that need no Z3 for a proof. Each other claim is about an algorithm. */
const CLAIMS: Choice[] = [
  ['fair-exists', 'a fair allocation exists'],
  ['cycle-avoidable', 'if one is fair, a fair one has no envy cycle'],
  ['blocking-avoidable', 'if one is fair, a fair one leaves an agent unenvied'],
  ['implies', 'every allocation with a given property is fair'],
];

const agentsField = (value: string): Part => textField('--agents', 'Agents', { value });
const batchesField = (value: string): Part => textField('--batches', 'Batches', { value, help: BATCHES_HELP });

function classField(definitions: OwnDefinitions): Part {
  const [flag, label] = ['--assume', 'Only this class'];
  const menu = definitions.menu('class', '', 'all instances');
  const control = menu.element;
  control.dataset.flag = flag;
  return {
    element: labelled(label, control),
    words: () => (control.value ? [flag, control.value] : []),
    says: () => (control.value ? [[label, chosenLabel(control)]] : []),
    save: () => ({ [flag]: control.value }),
    restore(saved) {
      menu.choose(savedText(saved[flag]));
      announceChange(control);
    },
  };
}

function claimStep(definitions: OwnDefinitions, claims: Choice[], onChoice?: (name: string) => void): Part {
  const claim = selectField('--claim', 'Claim for every instance', claims);
  const given = stack(hint('The given property:'), new RequirementList('--given', definitions, 'efx'));
  given.element.hidden = true;
  claim.control.addEventListener('change', () => {
    given.element.hidden = claim.control.value !== 'implies';
    onChoice?.(claim.control.value);
  });
  return step('The claim', claim, given);
}

export function searchTab(shared: Shared, claimNames: readonly string[]): FairnessTab {
  const algorithms = claimNames.filter((name) => !CLAIMS.some(([known]) => known === name));
  const claims = [...CLAIMS, ...algorithms.map((name): Choice => [name, `the algorithm ${name} is fair`])];
  const certificate = certificateField();
  const values = textField('--values', 'Only these values', { placeholder: 'any', help: 'Such as 0,1,2 or 1..5.' });
  const seed = textField('--seed', 'Seed', { value: '1', help: 'The same seed gives the same result.' });
  const claim = claimStep(shared.definitions, claims, (name) => {
    certificate.element.hidden = algorithms.includes(name);
  });
  const instances = [
    row(agentsField('3'), batchesField('1x8')),
    shapeSetting(),
    row(classField(shared.definitions), values, seed),
  ];
  return new FairnessTab(shared, {
    name: 'Search',
    about: 'for a counterexample',
    heading: 'Is there a counterexample of this shape?',
    lead: 'The search tries values until the claim fails, or until you stop it. Finding nothing proves nothing.',
    steps: [claim, step('The instances', ...instances)],
    options: checks(certificate),
    outputs: ['--out', FOUND_FILE, '--report', REPORT_FILE],
  });
}

export function proveTab(shared: Shared): FairnessTab {
  const values = row(
    agentsField('3'),
    textField('--values', 'Values', { value: '1,2', help: 'What an item may be worth. One item arrives a round.' }),
  );
  const allRounds: Part = {
    ...values,
    words: () => [...values.words(), '--rounds', 'all'],
    says: () => [...values.says(), ['Rounds', 'any number']],
  };
  const shape = row(agentsField('3'), batchesField('1x6'), classField(shared.definitions));
  const reach = either(
    'What the proof covers',
    ['One shape, all real values', stack(shape, checkField(['--best-alpha'], 'Find the best factor α for this shape'))],
    ['A few values, every number of rounds', allRounds],
  );
  return new FairnessTab(shared, {
    name: 'Prove',
    about: 'a claim for all values',
    heading: 'Does the claim always hold?',
    lead: 'The answer is a proof or a counterexample. The work grows fast with the number of items, so start small.',
    steps: [claimStep(shared.definitions, CLAIMS), step('The instances', reach, shapeSetting())],
    options: checks(certificateField()),
    outputs: ['--out', FOUND_FILE],
  });
}

export function playTab(shared: Shared): FairnessTab {
  const game = row(
    agentsField('2'),
    textField('--values', 'Values', { value: '1,5', help: 'What an item may be worth to an agent.' }),
    textField('--rounds', 'Rounds', { value: '5', help: 'Write all for a game without end.' }),
    textField('--lookahead', 'Lookahead', { placeholder: '0', help: 'How many later items the allocator sees.' }),
    kindField(),
  );
  return new FairnessTab(shared, {
    name: 'Play',
    about: 'the online game',
    heading: 'Can an allocator who does not know the future stay fair?',
    lead: "An adversary chooses each item after seeing who got the last. The answer is the winner's strategy.",
    steps: [step('The game', game)],
    options: checks(checkField(['--best-alpha'], 'Find the best factor α'), certificateField()),
    outputs: ['--report', REPORT_FILE],
  });
}
