import { readFileSync, rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { scratch } from '../support/cli.js';
import { expectVerdict } from '../support/shell.js';
import { launchChromium } from './browser.js';

export const PAGE = packageFile('dist/envyproof.html');
export const fixture = (name) => packageFile(`test/fixtures/certificates/v1-${name}.json`);
export const read = (path) => readFileSync(path, 'utf8');
let browser: Awaited<ReturnType<typeof launchChromium>>;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Opens the page with the network off. It must raise no error and ask for no other file. */
export async function open(tab, { url = pathToFileURL(PAGE).href, width = 1200, offline = true, prepare } = {}) {
  const context = await browser.newContext({ viewport: { width, height: 800 }, offline });
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on(
    'request',
    (request) => /^(blob|data):/.test(request.url()) || request.url() === url || faults.push(request.url()),
  );
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  if (prepare) await page.addInitScript(prepare);
  await page.goto(`${url}#${tab}`);
  const panel = page.getByRole('tabpanel');
  const field = (label) => panel.getByLabel(label, { exact: true }).filter({ visible: true });
  const button = (name) => panel.getByRole('button', { name, exact: true });
  /** The text of the answers, once nothing is running. */
  const answer = async () => {
    await panel.locator('.working[hidden] ~ .answers .outcome').first().waitFor({ timeout: 120_000 });
    return (await panel.locator('.answer').allInnerTexts()).join('\n');
  };
  const ask = async () => {
    const earlier = await panel.locator('.outcome').elementHandles();
    await panel.locator('[type=submit]').click();
    for (const outcome of earlier) await outcome.waitForElementState('hidden');
    return answer();
  };
  const choose = async (name, files) => {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(name).press('Enter')]);
    await chooser.setFiles(files);
  };
  const show = (name) => page.getByRole('tab', { name }).click();
  const unfold = (title) => panel.locator('summary:visible', { hasText: title }).click();
  /** What the form says that it will ask. */
  const question = () => panel.locator('.question').innerText();
  const preview = () => panel.locator('.preview[aria-busy=false]').innerText();
  return { page, panel, field, button, answer, ask, choose, show, unfold, question, preview };
}

/** Saves these files, and gives a path in their folder for a name. */
export async function save({ page, button }, ...whats) {
  const { file } = scratch();
  for (const what of whats) {
    const [download] = await Promise.all([page.waitForEvent('download'), button(`Save ${what}`).click()]);
    await download.saveAs(file(download.suggestedFilename()));
  }
  return file;
}

/** Asks, and expects the shown command to give the same result and the same certificate in a shell. */
export async function expectAgreement(opened, verdict, ...typed) {
  const text = await opened.ask();
  expect(text.toLowerCase()).toMatch(new RegExp(`^${verdict}: `, 'm'));
  const file = await save(opened, 'the result as JSON', 'the certificate', ...typed);
  const certificate = read(file('answer.cert.json'));
  rmSync(file('answer.cert.json'));
  const command = await opened.panel.locator('.command code').textContent();
  expectVerdict(`${command} --json > shell.json`, verdict, file('.'));
  expect(JSON.parse(read(file('result.json')))).toEqual(JSON.parse(read(file('shell.json'))));
  expect(certificate).toBe(read(file('answer.cert.json')));
}

/** Drops files, which are given as { name: content }. */
export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle(
    (files) => {
      const transfer = new DataTransfer();
      for (const [name, bytes] of files) transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]),
  );
  await page.dispatchEvent('h1', 'dragenter', { dataTransfer });
  await page.dispatchEvent('.cover:visible', 'drop', { dataTransfer });
}
