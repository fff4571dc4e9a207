import { readFileSync } from 'node:fs';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { read, summaryOf, warningsOf } from './support.js';

const text = (content) => `<c t="inlineStr"><is><t>${content}</t></is></c>`;
const number = (content) => `<c><v>${content}</v></c>`;

/** A workbook whose sheets, S1 and on, hold these rows of cells. */
function workbook(...sheets) {
  const listed = sheets.map((_, index) => `<sheet name="S${index + 1}"/>`).join('');
  const parts = sheets.map((rows, index) => [
    `xl/worksheets/sheet${index + 1}.xml`,
    strToU8(
      `<worksheet><sheetData>${rows.map((row) => `<row>${row.join('')}</row>`).join('')}</sheetData></worksheet>`,
    ),
  ]);
  return zipSync({ 'xl/workbook.xml': strToU8(`<workbook>${listed}</workbook>`), ...Object.fromEntries(parts) });
}

const holding = (cell) => [
  [text('agent'), text('x')],
  [text('Ann'), cell],
];

test('reads a workbook that XlsxWriter saved, with date cells for rounds', async () => {
  expect(await read(readFileSync(packageFile('test/fixtures/dated.xlsx')))).toMatchObject({
    agents: ['Ann', 'Zoë'],
    items: ['café', 'rice', 'oil'],
    batches: [1, 2],
    values: [
      ['7/100', '1/10', 3],
      ['617/500', '2401/2', 0],
    ],
  });
});

test.each([
  [number('0.10000000000000001'), '1/10'],
  [number('7.0000000000000007E-2'), '7/100'],
  [number('0.30000000000000004'), '3/10'],
  [number('9007199254740993'), '9007199254740993'],
  [number('1.125'), '9/8'],
  [text('0.10000000000000001'), '10000000000000001/100000000000000000'],
  [text('1/3'), '1/3'],
  ['<c><f>1+1</f><v>2</v></c>', 2],
])('reads the cell %s as %s', async (cell, value) => {
  expect((await read(workbook(holding(cell)), { decimal: 'comma' })).values).toEqual([[value]]);
});

test('warns of rounding only where it changes the stored number', async () => {
  expect(await warningsOf(workbook(holding(number('0.10000000000000001'))))).toBe('');
  expect(await warningsOf(workbook(holding(number('0.33333333333333331'))))).toContain('15 digits');
});

test.each(['<c><f>1+1</f><v/></c>', '<c t="e"><v>#DIV/0!</v></c>', '<c t="b"><v>1</v></c>'])(
  'does not take %s for a number or a missing value',
  async (cell) => {
    await expect(read(workbook(holding(cell)), { missing: 'zero' })).rejects.toThrow(/line 2, column 2.*not a number/);
  },
);

test('asks which of two tables to read, but passes over a sheet of remarks', async () => {
  const two = workbook(holding(number(1)), holding(number(2)));
  await expect(read(two)).rejects.toThrow('"S1", "S2". Choose one with --sheet');
  for (const sheet of ['s2', '2']) expect((await read(two, { sheet })).values).toEqual([[2]]);
  expect((await read(workbook([[text('Read me')]], holding(number(3))))).values).toEqual([[3]]);
});

test('refuses a damaged workbook, and one that would unzip past the limit', async () => {
  const bytes = Buffer.from(workbook(holding(number(1))));
  await expect(read(bytes.subarray(0, 200))).rejects.toThrow('not a readable .xlsx');
  await expect(read(workbook(holding('<c>')))).rejects.toThrow('not a readable .xlsx');
  const large = Buffer.from(zipSync({ 'xl/workbook.xml': new Uint8Array(1000) }, { level: 0 }));
  large.writeUInt32LE(1e9, large.indexOf('PK\x01\x02') + 24);
  await expect(read(large)).rejects.toThrow('limit of 200 MB');
});

const saved = (name) => readFileSync(packageFile(`test/fixtures/workbooks/${name}.xlsx`));

test.each([
  ['table-totals-row', 'Ann Bo | rice oil tea | 3,1,4 1,5,2'],
  ['inline-string-with-v', 'Ann Bo | rice oil tea | 3,1,4 1,5,2'],
  ['merged-rounds', 'Ann Bo | rice oil tea | 3,1,4 1,5,2 | batches 2,1'],
  ['fraction-format', 'Ann Bo | g1 g2 g3 g4 | 1/3,1/3,2/3,1 0,0,1,1'],
  ['number-stored-twice', 'Ann Bo | rice oil | 3,1 1,2'],
  ['renamed-part', 'Ann Bo | rice oil | 3,1 1,2'],
])('reads the workbook %s', async (name, summary) => {
  expect(await summaryOf(saved(name))).toBe(summary);
});

test.each([
  ['uncalculated-formula', /cell D2.*never calculated.*placeholder.*save it/],
  ['formula-no-result', /cell D2.*no saved result/],
  ['damaged', /checksum/],
])('refuses the workbook %s', async (name, message) => {
  await expect(read(saved(name), { missing: 'zero' })).rejects.toThrow(message);
});

test.each(['little', 'big'])('reads parts in %s-endian UTF-16', async (order) => {
  const parts = Object.entries(unzipSync(workbook(holding(number(3))))).map(([name, content]) => {
    const bytes = Buffer.from(`\ufeff${Buffer.from(content)}`, 'utf16le');
    return [name, order === 'big' ? bytes.swap16() : bytes];
  });
  expect(await summaryOf(zipSync(Object.fromEntries(parts)))).toBe('Ann | x | 3');
});
