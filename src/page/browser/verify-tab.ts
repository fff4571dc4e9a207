import { fill, hint, html } from '../../report/html/browser/dom.js';
import { fileButton, isCertificate, type PageFile } from './files.js';
import { fileSource, pastedSource } from './instance-sources.js';
import { announceChange, either, type Group, type Part, stack, step } from './parts.js';
import { withPreview } from './preview.js';
import { QuestionTab } from './question-tab.js';

export interface VerifyTab {
  tab: QuestionTab;
  /** Takes certificates, a table, or both. What it holds of the other kind stays. */
  take(files: readonly PageFile[]): Promise<void>;
  /** Checks a certificate that another tab has made, against the instance under Solve or against none. */
  check(certificate: PageFile, isOfSolve: boolean): void;
}

export function verifyTab({ words, inputs, says, lacks }: Group): VerifyTab {
  const [none, file] = [stack(), fileSource()];
  const ofSolve: Part = { element: hint('With the setting that it has there.'), words, inputs, says, lacks };
  const sources = either(
    'The table to compare with',
    ['No table', none],
    ['Paste a table', pastedSource('The table in the paper')],
    ['Open a file', file],
    ['The instance under Solve', ofSolve],
  );
  const table = withPreview(sources);
  const comparison: Part = { ...table, words: () => (sources.isChosen(none) ? [] : ['--instance', ...table.words()]) };

  let certificates: readonly PageFile[] = [];
  const names = (): string => certificates.map(({ name }) => name).join(', ');
  const held = hint('No certificate is chosen.');
  const hold = (files: readonly PageFile[]): void => {
    certificates = files;
    fill(held, names());
    announceChange(held);
  };
  const choose = fileButton('Choose certificates…', (files) => take(files), true);
  const invitation = html('p', {}, 'Drop certificates anywhere on this page, and with them a table if you have one.');
  const chosen: Part = {
    element: html('div', { class: 'drop' }, invitation, choose, held),
    words: () => [],
    inputs: () => [...certificates],
    says: () => [['Certificates', names() || 'none yet']],
    lacks: () => (names() ? [] : ['No certificate is chosen. Press “Choose certificates…”, or drop one on the page.']),
  };

  const advice = hint('The values and the setting must agree exactly. Names may differ.');
  const tab = new QuestionTab({
    name: 'Verify',
    about: 'a certificate',
    heading: 'Is this certificate valid?',
    lead:
      'A certificate is a proof that envyproof has written to a file, such as eight-goods.cert.json. ' +
      'The verifier checks every step of it, trusts no solver, and states what it proves. ' +
      'If you have none at hand, each of the other tabs makes one.',
    parts: [step('The certificates', chosen), step('Is it about the table in a paper?', advice, comparison)],
    commands: (form) =>
      certificates.map((certificate) => ({
        title: certificate.name,
        argv: ['verify', certificate.name, ...form.words()],
        inputs: [certificate, ...table.inputs()],
      })),
  });

  async function take(files: readonly PageFile[]): Promise<void> {
    const kinds = await Promise.all(files.map(isCertificate));
    const [first, ...unused] = files.filter((_, index) => !kinds[index]);
    if (kinds.includes(true)) hold(files.filter((_, index) => kinds[index]));
    if (first) {
      file.take(first);
      sources.choose(file);
    } else if (sources.lacks().length > 0) sources.choose(none);
    const left = unused.length > 0 ? ` Not used: ${unused.map(({ name }) => name).join(', ')}.` : '';
    tab.tell(first && `${first.name} is no certificate, so it is read as the table to compare with.${left}`);
    await tab.ask();
  }

  function check(certificate: PageFile, isOfSolve: boolean): void {
    hold([certificate]);
    sources.choose(isOfSolve ? ofSolve : none);
    tab.tell(undefined);
    void tab.ask();
  }

  return { tab, take, check };
}
