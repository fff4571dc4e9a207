import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { PLAIN_EF1 } from '../../src/language/criterion.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { renderReport } from '../../src/report/html/page.js';
import { Budget } from '../../src/support/budget.js';
import { range } from '../../src/support/lists.js';
import { casePath, cli, scratch } from '../support/cli.js';
import { launchChromium } from './browser.js';

let browser: Awaited<ReturnType<typeof launchChromium>>;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

async function open(args, { code = 0, width = 1200 } = {}) {
  const path = scratch().file('report.html');
  const run = await cli([...args, '--report', path]);
  expect(run.code, run.stderr).toBe(code);
  return visit(path, width);
}

/** Opens a page, which must raise no error and ask for no other file. */
async function visit(path, width = 1200) {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const url = pathToFileURL(path).href;
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => request.url() !== url && faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

function checkArgs(instance, allocation) {
  const { file } = scratch();
  return ['check', file('instance.json', instance), file('allocation.json', allocation)];
}

/** Saves a figure, and opens the file on its own as a reader would. */
async function savedTexts(page, what) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: `Save ${what} as SVG` }).press('Enter'),
  ]);
  const path = scratch().file(download.suggestedFilename());
  await download.saveAs(path);
  expect(readFileSync(path, 'utf8')).not.toMatch(/var\(|<script|href=/);
  const viewer = await browser.newPage();
  await viewer.goto(pathToFileURL(path).href);
  expect(await viewer.evaluate(() => document.documentElement.constructor.name)).toBe('SVGSVGElement');
  const texts = await viewer.locator('text').allTextContents();
  await viewer.close();
  return texts;
}

const status = (page) => page.locator('.status').innerText();
const fitsWidth = (page) => page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth);

it('shows an allocation, its cycle and the survivors, and follows the slider', async () => {
  const instance = JSON.parse(readFileSync(casePath('seven-goods-cycle'), 'utf8'));
  const page = await open(checkArgs(instance, { a1: ['g3', 'g5'], a2: ['g2', 'g7'], a3: ['g1', 'g4', 'g6'] }));
  expect(await page.locator('.values .held > :first-child').allTextContents()).toEqual('4 14 6 8 2 5 10'.split(' '));
  expect(await status(page)).toContain('a1 → a3 → a2 → a1');
  expect(await page.locator('.arrow.cyclic').count()).toBe(3);
  expect(await page.locator('.worth tbody td > :first-child').allTextContents()).toEqual(
    '18 9 21 17 14 13 12 18 17'.split(' '),
  );
  expect(await savedTexts(page, 'graph')).toEqual(expect.arrayContaining(['a1', '{g1, g4, g6}', 'on a cycle']));
  expect(await page.locator('.survivors tbody td').allTextContents()).toEqual('3 6 6 4 4 5 5'.split(' '));
  expect(await savedTexts(page, 'chart')).toContain('survivors');

  await page.getByRole('slider').press('Home');
  expect(await status(page)).toMatch(/Round 1: only round 1 counts[\s\S]*no envy cycle/);
  expect([await page.locator('.arrow').count(), await page.locator('.arrow.cyclic').count()]).toEqual([2, 0]);
  expect(await page.locator('.values tbody .idle').count()).toBe(18);
});

it('walks the tree of a "no" by keyboard and by mouse', async () => {
  const page = await open(['solve', casePath('eight-goods')], { code: 1 });
  expect(await page.locator('.tree').innerText()).toContain('All 102 cases are here');
  const tree = page.getByRole('group', { name: 'Tree of cases' });
  for (const key of ['Home', 'ArrowDown', 'ArrowDown', 'ArrowLeft']) await tree.press(key);
  expect(await page.locator('.case-panel').innerText()).toMatch(
    /Case: g2 to a1[\s\S]*a2 envies a1: own value 0, a1's bundle 8; after removing g2 \(6\), short by 2/,
  );
  expect(await page.locator('.arrow.fails').count()).toBe(2);

  await page.getByRole('button', { name: 'Start' }).press('Enter');
  await page.getByRole('button', { name: 'a2: fails further on' }).press('Enter');
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  expect(await page.locator('.case-panel').innerText()).toMatch(/Case: g2 to a1\s+After g1 to a2/);

  await page.locator('.case').last().click();
  expect(await status(page)).toMatch(/After g8 to a3[\s\S]*Not fair/);
  await page.getByRole('slider').press('ArrowLeft');
  expect(await status(page)).toContain('EF1 so far');
  expect(await savedTexts(page, 'tree')).toContain('round 8: g8');
});

it('leads from a merged case to the one that it joins', async () => {
  const page = await open(['solve', casePath('family-5-agents')], { code: 1, width: 390 });
  expect(await fitsWidth(page)).toBe(true);
  const cases = await page.evaluate(() => JSON.parse(document.getElementById('sections').textContent)[0].tree.cases);
  const pathTo = (id) => (id === 0 ? [] : [...pathTo(cases[id].parent), id]);
  const merged = cases.findIndex(({ fate }) => fate === 'merged');
  await page.getByRole('button', { name: 'Start' }).click();
  for (const id of pathTo(merged)) await page.getByRole('button', { name: `a${cases[id].receiver + 1}` }).click();
  await page.getByRole('button', { name: 'Go on in that case' }).click();
  const { item, receiver } = cases[cases[merged].sameAs];
  expect(await page.locator('.case-panel').innerText()).toMatch(
    new RegExp(`^Case: g${item + 1} to a${receiver + 1}[^]*Who gets`),
  );
});

it('marks a missed share of chores on the agent', async () => {
  const instance = { kind: 'chores', batches: [3], values: [range(3).fill(2), range(3).fill(1)] };
  const page = await open([...checkArgs(instance, { a1: ['g1', 'g2', 'g3'], a2: [] }), '--notion', 'prop1'], {
    code: 1,
  });
  expect(await status(page)).toContain(
    'a1 misses its share: own cost 6, the share 3; after removing g1 (2), short by 1',
  );
  expect(await page.locator('.worth .held.fails').innerText()).toMatch(/^6\s+\(breaks PROP1\)/);
  expect([await page.locator('.arrow').count(), await page.locator('.arrow.fails').count()]).toEqual([1, 0]);
});

it("keeps users' names as text", async () => {
  const agents = ['</script><b>', '__proto__', `"it's" &amp;`, 'x\u202ey', 'שלום'];
  const items = ['<!--<script>', '<img src=x>'];
  const instance = { agents, items, note: '<i>a note</i>', values: agents.map(() => [1, 2]) };
  const allocation = Object.fromEntries(agents.map((name, agent) => [name, agent === 0 ? items : []]));
  const page = await open(checkArgs(instance, allocation), { code: 1, width: 390 });
  const shown = agents.with(3, 'x\\u202ey');
  expect(await page.locator('.values tbody th').allTextContents()).toEqual(shown);
  expect(await page.locator('b, i, img').count()).toBe(0);
  expect(await status(page)).toContain('__proto__ envies </script><b>');
  expect(await savedTexts(page, 'graph')).toEqual(expect.arrayContaining(shown.with(4, '\u2068שלום\u2069')));
  expect(await fitsWidth(page)).toBe(true);
});

it('reaches any of 1,000 discounted rounds with 20 agents', async () => {
  const values = range(20).map((agent) => range(1000).map((item) => 1 + ((agent * 7 + item * item) % 13)));
  const bundles = range(20).map((agent) => [`a${agent + 1}`, range(50).map((turn) => `g${turn * 20 + agent + 1}`)]);
  const args = checkArgs({ delta: '9/10', values }, Object.fromEntries(bundles));
  const { failingRounds } = (await cli([...args, '--json'])).json;
  const page = await open(args, { code: 1 });
  expect(await page.locator('.graph').innerText()).toContain(`(tall marks): ${failingRounds.length} of 1,000`);
  await page.getByLabel('Go to round').fill('777');
  await page.keyboard.press('Enter');
  expect(await status(page)).toContain('Round 777: rounds 777 to 1,000 count');
  expect(await page.locator('.values .current').innerText()).toContain('777');
  expect(await page.locator('.survivors .note').innerText()).toMatch(/^Cut short/);
  expect(await savedTexts(page, 'graph')).toContain('envious agent');
  expect(await page.locator('*').count()).toBeLessThan(4000);
});

it('opens each of several sections, and follows a schedule', async () => {
  const common = { instance: instanceFromData({ values: [range(2).fill(1), range(2).fill(2)] }), criterion: PLAIN_EF1 };
  const sections = [
    { ...common, heading: 'Fixed', owners: [0, 1] },
    { ...common, heading: 'Adjusted', ownersAt: (round) => (round === 1 ? [0, 1] : [-1, 0]) },
  ];
  const text = await renderReport({ title: 'Two?', verdict: 'yes', summary: ['both.'], sections }, new Budget());
  const page = await visit(scratch().file('report.html', text));
  const part = page.locator('.part').last();
  const held = () => part.locator('.values .held > :first-child').allTextContents();
  await part.locator('> summary').press('Enter');
  await part.getByRole('slider').waitFor();
  expect(await held()).toEqual(['1', '2']);
  await part.getByRole('slider').press('ArrowRight');
  expect(await held()).toEqual(['1']);
  expect(await page.locator('.part').first().locator('.status').innerText()).toContain('Round 1:');
});
