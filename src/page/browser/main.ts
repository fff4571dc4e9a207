import { button, html } from '../../report/html/browser/dom.js';
import { CERTIFICATE_FILE, type Choices, FOUND_FILE } from '../messages.js';
import type { FollowUps } from './answer.js';
import { loadChoices } from './engine.js';
import { acceptDrops, blobOf, holdsDefinitions, isCertificate, type PageFile } from './files.js';
import { keepForms } from './keeping.js';
import { OwnDefinitions } from './own-definitions.js';
import { playTab, proveTab, searchTab } from './shape-tabs.js';
import { solveTab } from './solve-tab.js';
import { Tabs } from './tabs.js';
import { verifyTab } from './verify-tab.js';

function build({ concepts, catalogue, claims, version }: Choices): void {
  const followUps: FollowUps = (file, { argv }, { required = ['ef1'] }) => {
    const openIt = async (): Promise<void> => {
      const text = await blobOf(file).text();
      tabs.choose(solve.tab);
      solve.open(text, required, argv);
    };
    const verifyIt = (): void => {
      tabs.choose(verify.tab);
      verify.check(file, argv[0] === 'solve');
    };
    if (file.name === FOUND_FILE) return [button('Open it under Solve', openIt)];
    return file.name === CERTIFICATE_FILE ? [button('Verify the certificate', verifyIt)] : [];
  };
  const definitions = new OwnDefinitions(concepts);
  const shared = { definitions, followUps };
  const solve = solveTab(shared, catalogue);
  const verify = verifyTab(solve.instance);
  const asking = [solve.tab, searchTab(shared, claims), proveTab(shared), playTab(shared)];
  const all = [verify.tab, ...asking];

  const about = 'Counterexamples and proofs for fair division over time, in exact arithmetic.';
  const privacy = `envyproof ${version}. Everything runs in this browser, and nothing is sent anywhere.`;
  const keeping = keepForms({ definitions, ...Object.fromEntries(all.map(({ name, form }) => [name, form])) });
  const main = html('main', {}, ...all.map(({ panel }) => panel));
  document.body.append(
    html('header', {}, html('h1', {}, 'envyproof'), html('p', {}, about)),
    main,
    html('footer', {}, html('p', {}, privacy), keeping),
  );
  const tabs = new Tabs(all);
  main.prepend(tabs.element);

  async function takeTablesAndCertificates(files: PageFile[]): Promise<void> {
    const kinds = await Promise.all(files.map(isCertificate));
    const isForVerify = tabs.current === verify.tab || kinds.includes(true);
    tabs.choose(isForVerify ? verify.tab : solve.tab);
    if (isForVerify) return verify.take(files);
    const [table, ...unused] = files;
    solve.take(table);
    solve.tab.tell(unused[0] && `Solve takes one table. Not used: ${unused.map(({ name }) => name).join(', ')}.`);
  }

  acceptDrops(async (files) => {
    const [texts, others] = [files.filter(holdsDefinitions), files.filter((file) => !holdsDefinitions(file))];
    if (others.length > 0) await takeTablesAndCertificates(others);
    if (texts.length === 0) return;
    const tab = asking.find((each) => each === tabs.current) ?? solve.tab;
    tabs.choose(tab);
    tab.required.openDefinitions(texts);
  });
}

loadChoices()
  .then(build)
  .catch(({ message }: Error) => {
    const advice = 'It needs a browser of 2024 or later.';
    document.body.append(html('p', { class: 'note' }, `The page could not start (${message}). ${advice}`));
  });
