import { button, hint, html } from '../../report/html/browser/dom.js';
import type { PageFile } from '../messages.js';
import { either, fileButton, folded, type Part, stack } from './fields.js';
import { chosenTable, pastedTable, tableSetting } from './instance-step.js';
import { Runner } from './runner.js';
import type { Tab } from './tabs.js';

function comparedWith(table: Part): Part {
  const whole = stack(table, tableSetting());
  return { ...whole, words: () => ['--instance', ...whole.words()] };
}

export function verifyTab(): Tab {
  const comparison = either(
    'The table to compare with',
    ['No table', stack()],
    ['Paste a table', comparedWith(pastedTable('The table in the paper'))],
    ['Open a file', comparedWith(chosenTable())],
  );
  const runner = new Runner(comparison);
  let certificates: PageFile[] = [];
  const take = (files: PageFile[]): void => {
    certificates = files;
    const [words, tables] = [comparison.words(), comparison.inputs?.() ?? []];
    void runner.start(async () =>
      files.map((file) => ({ argv: ['verify', file.name, ...words], inputs: [file, ...tables] })),
    );
  };
  const choose = fileButton('Choose certificates…', take, true);
  choose.classList.add('primary');
  const compare = button('Verify and compare', () => (certificates.length > 0 ? take(certificates) : choose.click()));
  const advice = hint('The values and the setting must agree exactly. Names may differ.');
  const panel = html(
    'div',
    {},
    html('h2', {}, 'Is this certificate valid?'),
    html(
      'p',
      { class: 'lead' },
      'A certificate is a proof that envyproof has written to a file, such as eight-goods.cert.json. ' +
        'The verifier checks every step of it, trusts no solver, and states what it proves. ' +
        'If you have none at hand, each of the other tabs makes one.',
    ),
    html('div', { class: 'drop' }, html('p', {}, 'Drop certificates anywhere on this page.'), choose),
    folded('Also check that it is about the table in a paper', advice, comparison, html('div', {}, compare)).element,
    runner.element,
  );
  return { name: 'Verify', about: 'a certificate', panel, take };
}
