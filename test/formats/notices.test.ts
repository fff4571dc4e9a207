import { expect, test } from 'vitest';
import { read, summaryOf, warningsOf } from './support.js';

test.each([
  ['agent,item,value,weight\nA,x,3,2\nB,x,1,1', 'A B | x | 3 1 | weights 2,1', 'was read as the weights'],
  ['agent,unix_time,x\nA,1700000000,3\nB,1700000300,1', 'A B | x | 3 1', '"unix_time" holds times'],
  ['item,Item 1,Item 2\nA,3,1\nB,1,5', 'A B | Item 1 Item 2 | 3,1 1,5', 'each row was read as an agent'],
  ['Agents (columns) / Items (rows),A,B\nx,3,2\ny,1,5', 'A B | x y | 3,1 2,5', 'each row was read as an item'],
  ['|Al|1|2|3|\n|-|-|-|-|\n|Bo|3|1|4|', 'Bo | 1 2 3 | 3,1,4', 'the first row was read as names'],
  ['\\begin{array}{c|cc} 1&2&3\\\\2&1&4\\end{array}', '1 2 | g1 g2 | 2,3 1,4', 'the first column was read as names'],
  ['A: 3;1\nB: 1;5', 'A: 3 B: 1 | g1 | 1 5', 'all of "A: 3" was read'],
  ['# batches = 2\n[[3, 1], [1, 5]]', 'a1 a2 | g1 g2 | 3,1 1,5', 'taken for unused code'],
  ['# batches: 2\nx = {"valuations": [[3, 1], [1, 5]]}', 'a1 a2 | g1 g2 | 3,1 1,5', 'was not read (see --batches)'],
])('%j is read with a notice', async (text, summary, notice) => {
  expect(await summaryOf(text)).toBe(summary);
  expect(await warningsOf(text)).toContain(notice);
});

test.each([
  '# batches: 2,1\n[[3, 1, 4], [1, 5, 3]]',
  '% batches: 2,1\nV = [3, 1, 4; ...\n 1, 5, 3];',
  '  %% Batch sizes: 2,1\n\\begin{tabular}{ccc} 3&1&4\\\\1&5&3\\end{tabular}',
  '<!-- batches: 2,1 -->\n|agent|g1|g2|g3|\n|-|-|-|-|\n|a1|3|1|4|\n|a2|1|5|3|',
  'agent,g1,g2,g3\n# batch_sizes: 2,1\na1,3,1,4\na2,1,5,3',
])('the batches are read from the comment in %j', async (text) => {
  expect(await summaryOf(text)).toBe('a1 a2 | g1 g2 g3 | 3,1,4 1,5,3 | batches 2,1');
});

test.each([
  '>>> v\ntensor([[3, 1, 4],\n        [1, 5, 3]])',
  '>>> print(v)\n[[3 1 4]\n [1 5 3]]',
  'In [3]: v\nOut[3]:\narray([[3, 1, 4],\n       [1, 5, 3]])',
  '1: 3, 1, 4\n2: 1, 5, 3',
  'items: a, b, c\n1: 3, 1, 4\n2: 1, 5, 3',
  '\\begin{array}{c|cc} 3&1&4\\\\1&5&3\\end{array}',
  'Example 2\nAnn: 3, 1, 4\nBo: 1, 5, 3',
  '1: 3 1 4\n2: 1 5 3',
  'Ann: 3,1,4\nBo: 1,5,3',
  '\\[ V_1 = \\left(\\begin{array}{ccc} 3&1&4\\\\1&5&3\\end{array}\\right), \\]',
  '\\begin{tabular}{lcc} & $v_1$ & $v_2$\\\\ $a$&3\\footnotemark[1]&1\\\\ $b$&1&5\\\\ $c$&4&3\\end{tabular}',
])('%j holds the values that it shows', async (text) => {
  expect((await read(text)).values.join(' ')).toBe('3,1,4 1,5,3');
});

test.each([
  ['$\\frac{1}{10}\\begin{pmatrix}1&2\\\\1&5\\end{pmatrix}$', 'part of a formula'],
  ['$\\begin{pmatrix}1&2\\\\1&5\\end{pmatrix}^\\top$', 'part of a formula'],
  ['$V=-\\left(\\begin{array}{cc}3&1\\\\1&5\\end{array}\\right)$', 'part of a formula'],
  ['\\begin{tabular}{lc} & $a$\\\\ A & 10\\textsuperscript{3}\\\\ B & 1\\end{tabular}', 'is not a number'],
  [',a,b\nA,high,low\nB,1,2\nC,2,1', '"high" is not a number'],
  ['\\begin{pmatrix} M&1&2\\\\L&3&4\\end{pmatrix}', '"M" is not a number'],
  ['[[M, 1, 2], [L, 3, 4]]', '"M" is not a number'],
  ['\\begin{tabular}{lcc} $c$\\\\A&1&4\\\\B&1\\end{tabular}', 'line 1'],
  ['V = [3 1; 1 5];\nw = [2 1];', 'the text sets "V", "w"'],
  ['# A tibble: 1 × 2\n  agent     x\n  <chr> <dbl>\n1 A         3', 'write.csv'],
  ['1: 1,2,3\n2: 2,1,3', 'PrefLib'],
])('%j is refused', async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});
