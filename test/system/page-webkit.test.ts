import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { launchWebKit } from './webkit.js';

const PAGE = pathToFileURL(packageFile('dist/envyproof.html')).href;
const TABLE = String.raw`\begin{tabular}{l|cc}
 & house & car \\ \hline
Ann & 1200.50 & 300 \\
Bo & 900 & 400 \\
\end{tabular}`;

const DROP = `const dataTransfer = new DataTransfer();
dataTransfer.items.add(new File([new Uint8Array(arguments[1])], arguments[0]));
document.dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }));`;

test('in WebKit, from file://, a table from a paper is shown, solved and compared with its certificate', async () => {
  const { send, find } = await launchWebKit();
  const inView = (path) => find(`//*[@role="tabpanel"]${path}[not(ancestor-or-self::*[@hidden])]`);
  const press = async (text) => (await inView(`//*[self::button or self::label][.="${text}"]`)).click();
  const textAt = async (path) => (await inView(path)).text();
  const answerWith = (words) => textAt(`//*[contains(@class, "answer ")][contains(., "${words}")]`);

  await send('/url', { url: `${PAGE}#solve` });
  await press('Paste a table');
  await (await inView('//textarea')).type(TABLE);
  const shown = /house +car[\s\S]*Ann +1200\.5 +300\s+Bo +900 +400/;
  expect(await textAt('//*[@class="preview"][@aria-busy="false"][contains(., "400")]')).toMatch(shown);

  await send('/refresh');
  expect(await textAt('//textarea')).toBe(TABLE);
  await (await inView('//option[@value="ef"]')).click();
  await press('Solve');
  const [before, verdict] = (await answerWith('No:')).split('No:');
  expect(before).toMatch(shown);
  expect(verdict).toContain('no allocation is EF at every round');
  await inView('//iframe[contains(@style, "height")]');

  await press('Verify the certificate');
  expect(await answerWith('certificate')).toContain('Yes: the certificate is valid, and is about table.txt');
  await press('Paste a table');
  await (await inView('//textarea')).type(TABLE.replace('900', '901'));
  await press('Verify');
  expect(await answerWith('not about')).toMatch(/"house" to "Bo" is 900 in the certificate, but 901/);

  await press('No table');
  const certificate = readFileSync(packageFile('test/fixtures/certificates/v1-no-fair-allocation.json'));
  const packed = [...gzipSync(certificate)];
  const drop = (name, bytes) => send('/execute/sync', { script: DROP, args: [name, bytes] });
  await drop('eight.gz', packed);
  expect(await answerWith('Yes:')).toContain(JSON.parse(certificate).statement);
  const damaged = {
    'checksum.gz': packed.with(-6, packed.at(-6) ^ 1),
    'short.gz': packed.slice(0, -4),
    'long.gz': [...packed, 1, 2],
  };
  for (const [name, bytes] of Object.entries(damaged)) {
    await drop(name, bytes);
    expect(await textAt(`//*[@class="outcome"][h3="${name}"]`)).toMatch(/^No: .*\s+it is cut off or damaged/m);
  }
});
