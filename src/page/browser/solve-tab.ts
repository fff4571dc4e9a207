import { button, fill, hint, html } from '../../report/html/browser/dom.js';
import { type CatalogueChoice, REPORT_FILE } from '../messages.js';
import { certificateField, FairnessTab, type Shared } from './fairness-tab.js';
import { checkField, textArea, typedFile } from './fields.js';
import type { PageFile } from './files.js';
import { catalogueSource, EXAMPLE_TABLE, fileSource, foundSource, pastedSource } from './instance-sources.js';
import { checks, either, type Group, onChange, type Part, stack, step } from './parts.js';
import { withPreview } from './preview.js';

export interface SolveTab {
  tab: FairnessTab;
  instance: Group;
  take(table: PageFile): void;
  /** Opens a counterexample with the requirements under which it was found. */
  open(counterexample: string, requirements: readonly string[], argv: readonly string[]): void;
}

const asking = (question: string, part: Part): Part => ({
  ...part,
  says: () => [['Question', question], ...(part.says?.() ?? [])],
});

function typedAllocation(): Part {
  const area = textArea(3, '{"Ann": ["rice", "tea"], "Bo": ["oil", "salt"]}');
  const help = "Each agent's items as JSON, or a line for each item with its name and its owner.";
  return asking('Is the typed allocation fair?', typedFile('allocation.txt', 'The allocation', area, help));
}

export function solveTab(shared: Shared, entries: readonly CatalogueChoice[]): SolveTab {
  const catalogue = catalogueSource(entries, () => {
    // Requirements that the user chose are kept, and the entry's are then offered.
    const current = `${tab.required.texts()}`;
    if (current === `${shownEntry.requirements}`) tab.required.set(catalogue.entry().requirements);
  });
  let shownEntry = catalogue.entry();
  const [file, found] = [fileSource(), foundSource()];
  const instance = either(
    'Where the instance comes from',
    ['From the catalogue', catalogue],
    ['Paste a table', pastedSource('Values', EXAMPLE_TABLE)],
    ['Open a file', file],
    ['The counterexample', found],
  );

  const options = [
    checkField(['--count'], 'Count the fair allocations'),
    checkField(['--best-alpha'], 'Find the best factor α'),
    checkField(['--min-subsidy'], 'Find the least payments that end all envy'),
    checkField(['--list', '100'], 'List up to 100 fair allocations'),
  ];
  const certificate = certificateField();
  // Such an answer has no certificate, and says so.
  const isForEveryDelta = (): boolean => /(^| )--delta[ =]all( |$)/i.test(instance.words().join(' '));
  const solving = asking(
    'Is there a fair allocation?',
    checks(...options, { ...certificate, words: () => (isForEveryDelta() ? [] : certificate.words()) }),
  );
  const checkingFound = asking("Is the counterexample's allocation fair?", {
    ...stack(hint('The allocation that was found with it is checked again, and drawn.')),
    words: found.file.words,
    inputs: found.file.inputs,
    lacks: found.file.lacks,
  });
  checkingFound.element.hidden = true;
  const task = either(
    'What to ask',
    ['Find a fair allocation', solving],
    ['Check an allocation', typedAllocation()],
    ["Check the counterexample's allocation", checkingFound],
  );

  const difference = html('span');
  const useEntry = button('Use its requirements', () =>
    tab.change("The requirements are now the entry's.", () => tab.required.set(shownEntry.requirements)),
  );
  const otherQuestion = html('p', { class: 'note', hidden: '' }, difference, ' ', useEntry);
  const tab = new FairnessTab(shared, {
    name: 'Solve',
    about: 'one instance',
    heading: 'Does this instance have a fair allocation?',
    lead: 'Items arrive in batches over rounds. The answer is a fair allocation, or a proof that there is none.',
    steps: [step('The instance', withPreview(instance), otherQuestion)],
    options: step('What to ask', task),
    outputs: ['--report', REPORT_FILE],
    command: () => (task.isChosen(solving) ? 'solve' : 'check'),
  });

  onChange(tab.form.element, () => {
    certificate.element.hidden = isForEveryDelta();
    shownEntry = catalogue.entry();
    const { requirements } = shownEntry;
    fill(difference, `The entry is about ${requirements.join(' and ')}, and you are asking for something else.`);
    otherQuestion.hidden = !instance.isChosen(catalogue) || `${requirements}` === `${tab.required.texts()}`;
  });

  return {
    tab,
    instance,
    take(table) {
      file.take(table);
      instance.choose(file);
    },
    open: (counterexample, requirements, argv) =>
      tab.change('The counterexample is open, with the requirements under which it was found.', () => {
        found.take(counterexample);
        instance.choose(found);
        tab.required.set(requirements);
        tab.allowOutcomesOf(argv);
        tab.more.restore({});
        task.choose(JSON.parse(counterexample).allocation ? checkingFound : solving);
      }),
  };
}
