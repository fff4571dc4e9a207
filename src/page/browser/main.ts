import { html } from '../../report/html/browser/dom.js';
import type { Choices, PageFile } from '../messages.js';
import { loadChoices } from './engine.js';
import { pageFileOf } from './fields.js';
import { instanceStep } from './instance-step.js';
import { QuestionTabs } from './question-tabs.js';
import { Tabs } from './tabs.js';
import { verifyTab } from './verify-tab.js';

const looksLikeCertificate = ({ name }: PageFile): boolean => /\.cert\b|\.gz$/i.test(name);

function acceptDrops(take: (files: PageFile[]) => void): void {
  const cover = html('div', { class: 'cover', hidden: '' }, 'Drop the file here');
  document.body.append(cover);
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;
  document.addEventListener('dragenter', (event) => {
    cover.hidden = !hasFiles(event);
  });
  cover.addEventListener('dragleave', () => {
    cover.hidden = true;
  });
  document.addEventListener('dragover', (event) => hasFiles(event) && event.preventDefault());
  document.addEventListener('drop', (event) => {
    cover.hidden = true;
    const files = [...(event.dataTransfer?.files ?? [])].map(pageFileOf);
    if (files.length === 0) return;
    event.preventDefault();
    take(files);
  });
}

function build(choices: Choices): void {
  const instance = instanceStep(choices.catalogue, ({ requirements }) => questions.required.suggest(requirements));
  const questions = new QuestionTabs(choices, async ({ content }) => {
    instance.paste(await content.text());
    tabs.choose(solve);
  });
  const [verify, solve] = [verifyTab(), questions.solve(instance)];
  const all = [verify, solve, questions.search(), questions.prove(), questions.play()];
  const tabs = new Tabs(all);
  const about = 'Counterexamples and proofs for fair division over time, in exact arithmetic.';
  const privacy = `envyproof ${choices.version}. Everything runs in this browser, and nothing is sent anywhere.`;
  document.body.append(
    html('header', {}, html('h1', {}, 'envyproof'), html('p', {}, about)),
    html('main', {}, tabs.element, ...all.map(({ panel }) => panel)),
    html('footer', {}, privacy),
  );
  acceptDrops((files) => {
    const tab = tabs.current.take && !files.some(looksLikeCertificate) ? tabs.current : verify;
    tabs.choose(tab);
    tab.take?.(files);
  });
}

loadChoices()
  .then(build)
  .catch(({ message }: Error) => {
    const advice = 'It needs a browser of 2024 or later.';
    document.body.append(html('p', { class: 'note' }, `The page could not start (${message}). ${advice}`));
  });
