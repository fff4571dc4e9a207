// The form never changes the question unseen, and loses nothing that was typed.
import { expect, test } from 'vitest';
import { CHOICES } from '../../src/formats/options.js';
import { cli, scratch } from '../support/cli.js';
import { drop, expectAgreement, open, read, save } from './page-support.js';

const TABLE = String.raw`\begin{tabular}{l|cc}
 & house & car \\ \hline
Ann & 1200.50 & 300 \\
Bo & 900 & 400 \\
\end{tabular}`;
const notions = (second) => `notion first "First": meets("ef1")\nnotion ${second} "Second": meets("ef")\n`;

test('a table from a paper is shown, solved and compared with its certificate', async () => {
  const opened = await open('solve');
  const { page, panel, field, button, ask, answer, preview, question } = opened;
  await field('Paste a table').check();
  await field('Values').fill(TABLE);
  const shown = /house +car[\s\S]*Ann +1200\.5 +300\s+Bo +900 +400/;
  expect(await preview()).toMatch(shown);
  expect(await question()).toMatch(/2 agents, 2 goods, 2 rounds, future model[\s\S]*EF1 at every round/);
  const [before, verdict] = (await ask()).split('Yes:');
  expect(before).toMatch(shown);
  await page.frameLocator('iframe').locator('.values').getByText('1200.5', { exact: true }).waitFor();

  await button('Verify the certificate').click();
  const verified = await answer();
  expect(verified).toContain('Yes: the certificate is valid, and is about table.txt');
  for (const bundle of verdict.match(/^(Ann|Bo): .*/gm)) expect(verified).toContain(bundle);

  // A dropped table is compared with the certificate that is held.
  await drop(page, { 'paper.tex': TABLE.replace('900', '901') });
  await panel.locator('.answer', { hasText: 'paper.tex' }).waitFor();
  expect(await answer()).toMatch(/^No: answer.cert.json is valid.*\s+.*"house" to "Bo" is 900 .* but 901/m);
});

test('Verify takes a table with its certificate or ahead of it, shows a large one, and lists what Stop left out', async () => {
  const { file } = scratch();
  const values = [0, 1].map((agent) => Array.from({ length: 120 }, (_, item) => 1000 * agent + item + 1));
  await cli(['solve', file('large.json', { values }), '--certificate', file('proof.json')]);
  const [table, certificate] = [read(file('large.json')), read(file('proof.json'))];

  const { page, panel, field, button, answer, choose } = await open('verify');
  await drop(page, { 'first.json': table });
  await panel.getByRole('alert').getByText('No certificate is chosen').waitFor();
  await drop(page, { 'proof.json': certificate });
  expect(await answer()).toContain('is valid, and is about first.json');
  await drop(page, { 'second.json': table, 'renamed.txt': certificate });
  await panel.getByText('is valid, and is about second.json').waitFor();

  await field('No table').check();
  const many = Array.from({ length: 40 }, (_, index) => file(`${index}.cert.json`, certificate));
  await choose('Choose certificates…', many);
  await panel.getByRole('heading', { name: '0.cert.json', exact: true }).waitFor();
  await button('Stop').click();
  const answers = await answer();
  expect(answers).toMatch(/1119 +1120/);
  expect(answers.match(/^(Yes|Unknown):/gm)).toHaveLength(many.length);
  expect(answers).toMatch(/Unknown: you stopped it before this was started.$/);
});

test('a setting stays with its table and its tab, and shows when it is folded', async () => {
  const { page, panel, field, button, ask, show, unfold, question, preview } = await open('solve');
  await field('Paste a table').check();
  await unfold('Change the batches');
  await field('Model').selectOption('future');
  await field('Discount δ').fill('1/2');
  await unfold('Change the batches');
  await panel.locator('summary:visible', { hasText: 'Model: future; Discount δ: 1/2' }).waitFor();
  expect(await question()).toContain('--model future --delta 1/2');
  await field('From the catalogue').check();
  expect(await ask()).toMatch(/cumulative model[\s\S]*^No: /m);

  await unfold('Change the batches');
  await field('Model').selectOption('future');
  await field('Entry').selectOption('temporal-mms');
  expect(await question()).toContain('envyproof solve temporal-mms --require mms ');
  await show('Play');
  expect(await question()).toContain('--require ef1 ');

  // A link to a tab works in an open page too.
  await page.evaluate(() => location.assign('#solve'));
  await field('Notion').selectOption('efx');
  await field('Entry').selectOption('pmms-nine-goods');
  expect(await question()).toContain('--require efx ');
  await button('Use its requirements').click();
  expect(await question()).toContain('--require pmms ');
  await preview();
  await button('Undo').click();
  expect(await question()).toContain('--require efx ');

  await field('Open a file').check();
  await button('Solve').click();
  expect(await panel.getByRole('alert').innerText()).toMatch(/^No file is chosen/);
});

test('a menu stays on its definition, and an unfinished one blocks only the question that uses it', async () => {
  const { page, panel, field, button, ask, show, question } = await open('solve');
  const type = async (text, names) => {
    await field('Your definitions').fill(text);
    await panel.getByText(names).waitFor();
  };
  await drop(page, { 'mine.fair': notions('second') });
  await panel.getByText('Read the notion first, the notion second.').waitFor();
  expect(await field('Notion').inputValue()).toBe('second');
  await type(notions('renamed'), 'the notion renamed.');
  expect(await field('Notion').inputValue()).toBe('renamed');
  await type('', 'Nothing is defined yet.');
  await type(notions('renamed'), 'the notion renamed.');
  expect(await field('Notion').inputValue()).toBe('renamed');
  await type('notion first "First": meets("ef1")', 'Read the notion first.');
  await button('Solve').click();
  expect(await panel.getByRole('alert').innerText()).toContain('has no notion called renamed');

  await show('Prove');
  await field('Batches').fill('1x3');
  await field('Claim for every instance').selectOption('implies');
  await field('Notion').first().selectOption('first');
  await type('notion unfinished', /my.fair, line 1/);
  await field('Claim for every instance').selectOption('fair-exists');
  expect(await question()).not.toContain('my.fair');
  expect(await ask()).toMatch(/^Yes: /m);
});

const NO_STORAGE = () =>
  Object.defineProperty(window, 'localStorage', {
    get() {
      throw new DOMException('denied', 'SecurityError');
    },
  });

test.each([
  ['with', undefined],
  ['without', NO_STORAGE],
])('all that was typed outlasts a reload, %s storage', async (_, prepare) => {
  const { page, panel, field, button, show, unfold, question, preview } = await open('prove', { prepare });
  await field('A few values, every number of rounds').check();
  await field('Agents').fill('4');
  await field('Make a certificate, which anyone can verify').uncheck();
  const ofProve = await question();
  await show('Solve');
  await field('Paste a table').check();
  await field('Values').fill(TABLE);
  await unfold('Change the batches');
  await field('Discount δ').fill('9/10');
  await button('Add a requirement').click();
  await field('When').last().selectOption('@overall');
  await drop(page, { 'mine.fair': notions('second') });
  await panel.locator('.question', { hasText: 'second@overall' }).waitFor();
  await preview();
  const ofSolve = await question();
  await field('Your definitions').fill(`${notions('second')}# typed at the last moment`);

  await page.reload();
  await preview();
  await expect.poll(question, { timeout: 30_000 }).toBe(ofSolve);
  expect(await field('Values').inputValue()).toBe(TABLE);
  expect(await field('Your definitions').inputValue()).toContain('the last moment');
  await show('Prove');
  expect(await question()).toBe(ofProve);

  await field('Agents').fill('5');
  if (prepare) return page.getByText('kept only until you close this window').waitFor();
  await page.waitForFunction(() => localStorage.envyproof.includes('"--agents":"5"'));
  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.getByRole('tabpanel').getByText('--agents 5').waitFor();
  other.on('dialog', (dialog) => dialog.accept());
  await other.getByRole('button', { name: 'Clear all forms' }).click();
  await other.getByRole('tabpanel').getByText('--agents 3 --batches 1x6').waitFor();
});

test('a counterexample is saved and opened with its allocation and its requirements, beside the typed table', async () => {
  const opened = await open('solve');
  const { field, button, ask, show, unfold, question, panel } = opened;
  await field('Paste a table').check();
  await field('Values').fill(TABLE);
  await unfold('More options');
  await field('Other flags').fill('--alpha 1/100');

  await show('Prove');
  await field('Claim for every instance').selectOption('implies');
  await field('Notion').first().selectOption('ef1');
  await field('Notion').last().selectOption('efx');
  await field('Agents').fill('2');
  await field('Batches').fill('3');
  await unfold('More options');
  await field('Other flags').fill('--alpha 9/10');
  expect(await ask()).toMatch(/^No: /m);
  const found = (await save(opened, 'the counterexample'))('found.json');
  const checked = async (notion) => (await cli(['check', found, found, '--require', notion, '--json'])).json.verdict;
  expect([await checked('ef1'), await checked('efx')]).toEqual(['yes', 'no']);

  await field('Notion').last().selectOption('prop1');
  await button('Open it under Solve').click();
  await button('Undo').waitFor();
  expect(await question()).toContain('envyproof check found.json --require efx:9/10 found.json --report');
  expect(await ask()).toMatch(/^No: .*EFX/m);

  await field('Paste a table').check();
  expect(await field('Values').inputValue()).toBe(TABLE);
  await field('Check an allocation').check();
  await field('The allocation').fill('{"Ann": ["house"], "Bo": ["car"]}');
  expect(await ask()).toMatch(/^Yes: /m);
  await field('The allocation').fill('house, Ann\ncar, Ann');
  expect(await ask()).toMatch(/^No: /m);
  await panel.locator('iframe').waitFor();
});

test('a counterexample under constraints is opened with them', async () => {
  const { field, button, ask, unfold, question } = await open('prove');
  await field('Agents').fill('2');
  await field('Batches').fill('3');
  await field('Notion').selectOption('prop');
  await field('Items may stay unallocated').check();
  await unfold('Add constraints and data');
  await field('Feasible means').fill('agent-capacities');
  await field('Data').fill('{"agent_capacities": {"agents": [2, 1]}}');
  expect(await ask()).toMatch(/^No: /m);
  await button('Open it under Solve').click();
  await button('Undo').waitFor();
  expect(await question()).toContain('solve found.json --require prop --partial --feasible agent-capacities');
  expect(await ask()).toMatch(/^No: /m);
});

test('each option for reading has a control, and messages name that control, ahead of the verdict', async () => {
  const opened = await open('solve');
  const { page, panel, field, button, ask, preview } = opened;
  await field('Open a file').check();
  const controls = await panel
    .locator('.step:first-child [data-flag]:not([hidden] *)')
    .evaluateAll((all) =>
      all.map(({ dataset, options = [] }) => [dataset.flag, [...options].map(({ value }) => value)]),
    );
  const help = (await cli(['verify', '--help'])).stdout.match(/(?<=^ {2})--[a-z-]+/gm);
  const ofReading = help.filter(
    (flag) => !['--instance', '--data', '--trusted', '--jobs', '--json', '--timeout'].includes(flag),
  );
  expect(controls.map(([flag]) => flag)).toEqual(expect.arrayContaining(ofReading));
  for (const [key, choices] of Object.entries(CHOICES)) {
    expect(Object.fromEntries(controls)[`--${key.replace(/[A-Z]/, '-$&').toLowerCase()}`]).toEqual(['', ...choices]);
  }

  await field('Paste a table').check();
  await field('Values').fill('agent, x, y\nAnn, 1, \nBo, 2, 1');
  expect(await preview()).not.toContain('--');
  expect(await ask()).toMatch(/^No answer: .*“Missing values: count as 0”/m);
  await button('“Missing values: count as 0”').last().click();
  expect(await page.evaluate(() => document.activeElement.labels[0].textContent)).toBe('Missing values');
  await field('Missing values').selectOption('zero');
  await expectAgreement(opened, 'yes', 'table.txt');

  await field('Values').fill('agent, x, y, income\nAnn, 1, ε, 5\nBo, 2, 1, 7');
  await field('Leave out').fill('income');
  expect(await preview()).toContain('“Symbols”');
  await field('Symbols').fill('ε=1/4');
  expect(await preview()).toMatch(/Ann +1 +0.25\n[\s\S]*Give “All items in one batch”/);
  await button('“All items in one batch”').first().click();
  await page.keyboard.press('Space');
  expect(await ask()).toMatch(/^Read 2 agents, 2 goods, 1 round/);
  await field('Leave out').fill('');
  await field('Symbols').fill('');

  await field('Values').fill('{"values": [[1, 2], [2, 1]]}');
  await field('Each row is').selectOption('agent-rows');
  expect(await ask()).toMatch(/“Each row is” has no effect[\s\S]*^Yes: /m);
});

test('with all for δ, the page finds every δ that fails and draws them', async () => {
  const { page, field, ask, unfold } = await open('solve');
  await field('From the catalogue').check();
  await field('Entry').selectOption('two-values-discounted');
  await unfold('Change the batches');
  await field('Discount δ').fill('all');
  expect(await ask()).toContain('≈0.7434450123 < δ < ≈0.7641922728');
  expect(await field('Make a certificate, which anyone can verify').count()).toBe(0);
  await page.frameLocator('iframe').locator('.deltas svg').waitFor();
});

test('a no for one batch is argued from least acceptable bundles, in the answer and in its report', async () => {
  const { page, field, ask } = await open('solve');
  await field('Entry').selectOption('mms-nine-goods');
  const words = 'The least acceptable bundles of agent a3 are {g2, g4} (case 2)';
  expect(await ask()).toContain(words);
  await page.frameLocator('iframe').getByText(words).waitFor();
});
