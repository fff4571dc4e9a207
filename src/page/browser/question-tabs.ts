// The forms of solve, search, prove and play.

import { hint, html } from '../../report/html/browser/dom.js';
import { shellWords } from '../../support/shell.js';
import { type Choices, type PageFile, REPORT_FILE } from '../messages.js';
import { CERTIFICATE_FILE, FOUND_FILE } from './answer.js';
import {
  type Choice,
  checkField,
  either,
  type Field,
  folded,
  group,
  labelled,
  type Part,
  row,
  selectField,
  stack,
  step,
  textField,
  textInput,
} from './fields.js';
import type { InstanceStep } from './instance-step.js';
import { OwnDefinitions } from './own-definitions.js';
import { RequirementList } from './requirements.js';
import { Runner } from './runner.js';
import { kindField, settingFields } from './setting.js';
import type { Tab } from './tabs.js';

/** The claims that need no Z3 for a proof. Each other claim is about an algorithm. */
const CLAIMS: Choice[] = [
  ['fair-exists', 'a fair allocation exists'],
  ['cycle-avoidable', 'if one is fair, a fair one has no envy cycle'],
  ['blocking-avoidable', 'if one is fair, a fair one leaves an agent unenvied'],
  ['implies', 'every allocation with a given property is fair'],
];

interface Question {
  name: string;
  about: string;
  heading: string;
  lead: string;
  steps: Part[];
  options: Part[];
  /** The flags that name files which are always wanted. */
  outputs: string[];
}

const certificateField = (): Field<HTMLInputElement> =>
  checkField(['--certificate', CERTIFICATE_FILE], 'Make a certificate, which anyone can verify', true);
const checks = (...parts: Part[]): Part => group(html('div', { class: 'checks' }), ...parts);
const agentsField = (value: string): Part => textField('--agents', 'Agents', { value });
const batchesField = (value: string): Part =>
  textField('--batches', 'Batches', { value, help: 'Their sizes: 3,1x5 is three items, then five rounds of one.' });

function otherFlags(): Part {
  const control = textInput();
  const element = labelled('Other flags', control, 'As on the command line. Type --help and run to see them all.');
  return { element, words: () => shellWords(control.value) };
}

/** The forms share what fair means, so that a notion is written once. */
export class QuestionTabs {
  readonly required: RequirementList;
  private readonly definitions: OwnDefinitions;
  private readonly fairness: Part;

  constructor(
    private readonly choices: Choices,
    private readonly onFound: (file: PageFile) => void,
  ) {
    this.definitions = new OwnDefinitions(choices.concepts);
    this.required = new RequirementList('--require', this.definitions, 'ef1');
    this.fairness = step('What fair means', this.required, this.definitions);
  }

  solve(instance: InstanceStep): Tab {
    const tab = this.tabFor({
      name: 'Solve',
      about: 'one instance',
      heading: 'Does this instance have a fair allocation?',
      lead: 'Items arrive in batches over rounds. The answer is a fair allocation, or a proof that there is none.',
      steps: [instance],
      options: [
        checkField(['--count'], 'Count the fair allocations'),
        checkField(['--best-alpha'], 'Find the best factor α'),
        certificateField(),
      ],
      outputs: ['--report', REPORT_FILE],
    });
    return { ...tab, take: ([file]) => instance.take(file) };
  }

  search(): Tab {
    const algorithms = this.choices.claims
      .filter((name) => !CLAIMS.some(([known]) => known === name))
      .map((name): Choice => [name, `the algorithm ${name} is fair`]);
    const certificate = certificateField();
    const values = textField('--values', 'Only these values', { placeholder: 'any', help: 'Such as 0,1,2 or 1..5.' });
    const seed = textField('--seed', 'Seed', { value: '1', help: 'The same seed gives the same result.' });
    const claim = this.claimStep(algorithms, (name) => {
      certificate.element.hidden = algorithms.some(([algorithm]) => algorithm === name);
    });
    const instances = [
      row(agentsField('3'), batchesField('1x8')),
      settingFields(),
      row(this.classField(), values, seed),
    ];
    return this.tabFor({
      name: 'Search',
      about: 'for a counterexample',
      heading: 'Is there a counterexample of this shape?',
      lead: 'The search tries values until the claim fails, or until you stop it. Finding nothing proves nothing.',
      steps: [claim, step('The instances', ...instances)],
      options: [certificate],
      outputs: ['--out', FOUND_FILE, '--report', REPORT_FILE],
    });
  }

  prove(): Tab {
    const values = row(
      agentsField('3'),
      textField('--values', 'Values', { value: '1,2', help: 'What an item may be worth. One item arrives a round.' }),
    );
    const shape = row(agentsField('3'), batchesField('1x6'), this.classField());
    const reach = either(
      'What the proof covers',
      [
        'One shape, all real values',
        stack(shape, checkField(['--best-alpha'], 'Find the best factor α for this shape')),
      ],
      ['A few values, every number of rounds', { ...values, words: () => [...values.words(), '--rounds', 'all'] }],
    );
    return this.tabFor({
      name: 'Prove',
      about: 'a claim for all values',
      heading: 'Does the claim always hold?',
      lead: 'The answer is a proof or a counterexample. The work grows fast with the number of items, so start small.',
      steps: [this.claimStep([]), step('The instances', reach, settingFields())],
      options: [certificateField()],
      outputs: ['--out', FOUND_FILE],
    });
  }

  play(): Tab {
    const game = row(
      agentsField('2'),
      textField('--values', 'Values', { value: '1,5', help: 'What an item may be worth to an agent.' }),
      textField('--rounds', 'Rounds', { value: '5', help: 'Write all for a game without end.' }),
      textField('--lookahead', 'Lookahead', { placeholder: '0', help: 'How many later items the allocator sees.' }),
      kindField(),
    );
    return this.tabFor({
      name: 'Play',
      about: 'the online game',
      heading: 'Can an allocator who does not know the future stay fair?',
      lead: "An adversary chooses each item after seeing who got the last. The answer is the winner's strategy.",
      steps: [step('The game', game)],
      options: [checkField(['--best-alpha'], 'Find the best factor α'), certificateField()],
      outputs: ['--report', REPORT_FILE],
    });
  }

  private classField(): Part {
    const menu = this.definitions.menu('class', '', 'all instances');
    return { element: labelled('Only this class', menu), words: () => (menu.value ? ['--assume', menu.value] : []) };
  }

  private claimStep(more: Choice[], onChoice?: (name: string) => void): Part {
    const claim = selectField('--claim', 'In every instance,', [...CLAIMS, ...more]);
    const given = stack(hint('The given property:'), new RequirementList('--given', this.definitions, 'efx'));
    given.element.hidden = true;
    claim.control.addEventListener('input', () => {
      given.element.hidden = claim.control.value !== 'implies';
      onChoice?.(claim.control.value);
    });
    return step('The claim', claim, given);
  }

  private tabFor({ name, about, heading, lead, steps, options, outputs }: Question): Tab {
    const limit = textField('--timeout', 'Time limit in seconds', { placeholder: 'none' });
    const submit = html('button', { type: 'submit', class: 'primary' }, name);
    const last = stack(checks(...options), folded('More options', row(limit, otherFlags())), html('div', {}, submit));
    const form = group(html('form'), ...steps, this.fairness, last);
    const runner = new Runner(form, this.onFound);
    form.element.addEventListener('submit', (event) => {
      event.preventDefault();
      void runner.start(async () => {
        await this.definitions.parsed;
        return [{ argv: [name.toLowerCase(), ...form.words(), ...outputs], inputs: form.inputs?.() ?? [] }];
      });
    });
    const onShow = (): void => {
      last.element.before(this.fairness.element);
      runner.noticeChanges();
    };
    const introduction = [html('h2', {}, heading), html('p', { class: 'lead' }, lead)];
    return { name, about, panel: html('div', {}, ...introduction, form.element, runner.element), onShow };
  }
}
