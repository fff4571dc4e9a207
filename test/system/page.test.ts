import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';
import { drop, expectAgreement, fixture, open, PAGE, read } from './page-support.js';

test("the folder's page verifies certificates, rejects a changed one, and compares with a pasted table", async () => {
  const { file } = scratch();
  await cli(['export', fixture('family'), '--out', file('folder')]);
  const url = pathToFileURL(file('folder/envyproof.html')).href;
  const { page, panel, field, answer, ask, choose, unfold } = await open('solve', { url });
  const eight = read(fixture('no-fair-allocation'));
  await drop(page, { 'eight.json.gz': gzipSync(eight) });
  expect(await answer()).toContain(`Yes: the certificate is valid. It proves:\n\n${JSON.parse(eight).statement}`);

  await field('Paste a table').check();
  const rows = JSON.parse(eight).instance.values.map((row, agent) => `$v_${agent + 1}$ & ${row.join(' & ')} \\\\`);
  const table = `\\begin{tabular}{l|cccccccc}\n${rows.join('\n')}\n\\end{tabular}`;
  await field('The table in the paper').fill(table);
  await unfold('Change the batches');
  await field('Model').selectOption('cumulative');
  expect(await ask()).toContain('is valid, and is about table.txt');
  await field('The table in the paper').fill(table.replace('14', '15'));
  expect(await ask()).toMatch(
    /^No: eight.json.gz is valid, but is not about table.txt:\s+the value of .* is 14 .* but 15/m,
  );

  await field('No table').check();
  const forged = file('-forged.json', eight.replace('"no-fair-allocation"', '"cycle-forced"'));
  const packed = gzipSync(eight);
  packed[packed.length - 6] ^= 1;
  const files = [
    file('checksum.gz', packed),
    file('folder/v1-family.cert.json'),
    fixture('always-acyclic'),
    forged,
    file('notes.cert.json', 'hello'),
  ];
  await choose('Choose certificates…', files);
  await panel.getByRole('heading', { name: 'notes.cert.json' }).waitFor();
  expect((await answer()).match(/^(Yes|No):/gm)).toEqual(['No:', 'Yes:', 'Yes:', 'No:', 'No:']);
});

test('solve answers as its command does, for a catalogue entry and for a pasted table with a typed notion', async () => {
  const opened = await open('solve');
  const { page, panel, field, button, ask, choose } = opened;
  await expectAgreement(opened, 'no');
  await page.frameLocator('iframe').getByRole('heading', { name: 'The tree of cases' }).waitFor();
  await expect.poll(() => page.locator('iframe').evaluate((frame) => frame.offsetHeight)).toBeGreaterThan(1000);

  await field('Entry').selectOption('repeated-four-days');
  await panel.getByText('The form has changed').waitFor();
  expect(await field('Notion').evaluateAll((menus) => menus.map(({ value }) => value))).toEqual(['ef1', 'ef', 'po']);
  await field('Entry').selectOption('eight-goods');

  await field('Paste a table').check();
  await field('Values').fill('| | x | y | z |\n|---|---|---|---|\n| Ann | 3 | 1 | 1/2 |\n| Bo | 3 | 2 | 2 |');
  await button('Write my own notion').click();
  await field('Your definitions').fill('notion half "Half":\n  all i in agents: v(i, bundel(i)) >= v(i, items) / 2');
  const [line, caret] = (await panel.locator('.complaint pre').textContent()).split('\n');
  expect(line.slice(caret.indexOf('^'))).toMatch(/^bundel/);
  expect(await ask()).toMatch(/^No answer: my.fair, line 2, column 25/m);
  await field('Your definitions').fill('notion half "Half":\n  all i in agents: v(i, bundle(i)) >= v(i, items) / 2');
  await field('When').selectOption('@overall');
  await button('Add a requirement').click();
  await field('Notion').last().selectOption('ef1');
  await field('Factor α').last().fill('1/2');
  await expectAgreement(opened, 'no', 'table.txt', 'my.fair');
  expect(await panel.locator('.command code').textContent()).toContain("--require 'half@overall' --require ef1:1/2");

  await field('Values').fill('bundle,Ann,Bo\n{x},0,0\n{y},0,0\n{x,y},3,2');
  await expectAgreement(opened, 'no', 'table.txt', 'my.fair');

  await field('Open a file').check();
  const western = Buffer.from('agent;x;y\nZoé;1;2\nBo;2;1', 'latin1');
  await choose('Choose a table…', { name: 'old.csv', mimeType: 'text/csv', buffer: western });
  expect(await ask()).toContain('Zoé');
  await drop(page, { 'dated.xlsx': readFileSync(packageFile('test/fixtures/dated.xlsx')) });
  await panel.locator('.question').getByText('dated.xlsx').first().waitFor();
  const [readLine] = (await cli(['solve', packageFile('test/fixtures/dated.xlsx')])).stdout.split('\n');
  expect(await ask()).toContain(readLine);
});

test('search, prove and play answer as their commands do', async () => {
  const opened = await open('prove');
  const { panel, field, button, ask, show } = opened;
  await field('Batches').fill('1x5');
  await expectAgreement(opened, 'yes');
  await field('A few values, every number of rounds').check();
  await field('Values').fill('0,1');
  await expectAgreement(opened, 'yes');
  await show('Play');
  await expectAgreement(opened, 'no');
  await field('Values').fill('0,1');
  await expectAgreement(opened, 'yes');
  const strategy = opened.page.frameLocator('[role=tabpanel]:not([hidden]) iframe').locator('.strategy tbody');
  // With nothing given out yet, any receiver is fair.
  expect(await strategy.locator('tr').first().innerText()).toMatch(/^1(\sto a[12] → \d+){4}$/);

  await show('Prove');
  await field('One shape, all real values').check();
  await field('Agents').fill('2');
  await field('Batches').fill('3');
  await field('Claim for every instance').selectOption('implies');
  await field('Only this class').selectOption('my-class');
  await expectAgreement(opened, 'yes', 'my.fair');

  await show('Search');
  await field('Batches').fill('1x4');
  await button('Write my own notion').click();
  await expectAgreement(opened, 'yes', 'my.fair');
  await button('Open it under Solve').click();
  await panel.getByRole('heading', { name: 'Does this instance' }).waitFor();
  expect(await ask()).toContain('No: no allocation is EF up to a latest item');
});

test('the keyboard is enough to start a search on the hosted page, to see its progress and to stop it', async () => {
  const server = createServer((_, response) => response.setHeader('content-type', 'text/html').end(read(PAGE)));
  onTestFinished(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { page, panel, answer } = await open('', { url: `http://127.0.0.1:${server.address().port}/`, offline: false });
  await panel.waitFor();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  await press('Tab', 'ArrowRight', 'ArrowRight', 'Tab', 'Tab', 'Tab');
  // Seven goods always have a fair allocation, so this search has no end.
  await page.keyboard.type('1x7\n');
  await panel
    .locator('.working')
    .getByText(/\d.* instances/)
    .waitFor();
  // A second Enter neither stops the run nor starts it afresh.
  await press('Enter');
  await panel.locator('.clock', { hasText: /^[2-9] s/ }).waitFor();
  await panel.getByLabel('Seed').press('Enter');
  expect(await panel.locator('.clock').innerText()).not.toBe('0 s');
  expect([await focused(), await panel.locator('.outcome').count()]).toEqual(['The run', 0]);
  await press('Tab');
  expect(await focused()).toBe('Stop');
  await press('Enter');
  expect(await answer()).toMatch(/7 goods[\s\S]*^Unknown: .*you stopped it/m);
  expect(await focused()).toBe('The answer');
  await press('Tab');
  expect(await focused()).toBe('Save the result as JSON');
  const unnamed = () => [...document.querySelectorAll('input, select, textarea')].filter((each) => !each.labels.length);
  expect(await page.evaluate(unnamed)).toEqual([]);
});

test("users' text stays text, a phone needs no sideways scroll, and what the page lacks is unknown", async () => {
  const { page, panel, field, button, ask, show, unfold } = await open('solve', { width: 360 });
  const name = '</script><img src=x onerror=alert(1)>';
  await field('Paste a table').check();
  await field('Values').fill(
    JSON.stringify({
      agents: [name, 'Yes: b'],
      note: name,
      values: [
        [1, 2],
        [2, 1],
      ],
    }),
  );
  await button('Write my own notion').click();
  await field('Your definitions').fill(`notion mine "${name}": meets("ef1")`);
  expect(await ask()).toContain(name);
  await page.frameLocator('iframe').getByText(name).first().waitFor();
  expect(await field('Notion').locator('option:checked').textContent()).toBe(name);
  for (const frame of page.frames()) expect(await frame.locator('img').count()).toBe(0);

  await unfold('More options');
  await field('Other flags').fill('--engine z3');
  expect(await ask()).toMatch(/^Unknown: this needs Z3/m);
  await field('Other flags').fill('--help');
  await ask();
  expect(await panel.locator('.outcome').innerText()).toMatch(/^Usage: envyproof solve/);

  await page.locator('details').evaluateAll((all) => all.map((each) => each.setAttribute('open', '')));
  for (const tab of ['Verify', 'Solve', 'Search', 'Prove', 'Play']) {
    await show(tab);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), tab).toBe(360);
  }
});
