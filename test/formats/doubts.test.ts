import { describe, expect, test } from 'vitest';
import { read, summaryOf, warningsOf } from './support.js';

const VALUES = '3,1,4 1,5,2';
const valuesOf = async (text, options = {}) => (await read(text, options)).values.join(' ');

const FORMS = {
  CSV: (rows) => rows.map((row) => row.map((cell) => `"${cell}"`).join(',')).join('\n'),
  tabs: (rows) => rows.map((row) => row.join('\t')).join('\n'),
  Markdown: (rows) =>
    rows
      .toSpliced(
        1,
        0,
        rows[0].map(() => '---'),
      )
      .map((row) => `| ${row.join(' | ')} |`)
      .join('\n'),
  LaTeX: (rows) => tabular(rows),
};

function tabular(rows, columns = 'c'.repeat(rows[0].length)) {
  return `\\begin{tabular}{${columns}}\n${rows.map((row) => row.join(' & ')).join(' \\\\\n')}\n\\end{tabular}`;
}

/** Two agents and three items under these names. */
function grid(corner, items, agents) {
  const [first, second] = agents.split('|');
  return [
    [corner, ...items.split('|')],
    [first, 3, 1, 4],
    [second, 1, 5, 2],
  ];
}

const transposed = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
const withColumn = (rows, cells) => rows.map((row, index) => [...row, cells[index]]);
const PLAIN = grid('agent', 'rice|oil|tea', 'Ann|Bo');
const PAPER = grid('', '$g_1$|$g_2$|$g_3$', '$v_1$|$v_2$');

describe.each(Object.entries(FORMS))('in %s', (_, write) => {
  test.each([
    ['agent', 'house|car|income', 'Ann|Bo'],
    ['agent', 'pension|shares|savings', 'Owner|Tenant'],
    ['agent', 'time|date|credits', 'Max|Bo'],
    ['name', 'room 1|room 2|garden', 'Smith, John|Lee, Ann'],
    ['', 'salt and pepper|Casablanca (1942)|Box 3', 'Group A|Group B'],
    ['', 'g1|g2|h', 'Agent 1|Agent 2'],
    ['', 'u|v|w', 'p|q'],
    ['Agents', 'Good 1|Good 2|Good 3', 'Ann|Bo'],
    ['Items', 'g1|g2|g3', 'Uma|Vik'],
    ['Items', 'Rice|Oil|Tea', 'Ann|Bo'],
    ['agent', 'good|bad|ugly', "Ann's value|Bo's value"],
    ['agent', 'item|bid|object', 'Ann|Bo'],
  ])('an ordinary table needs no flag: %s, %s, %s', async (corner, items, agents) => {
    expect(await valuesOf(write(grid(corner, items, agents)))).toBe(VALUES);
  });

  test.each([
    ['item', 'rice|oil|tea', 'Owner|Tenant'],
    ['Item', 'Piano|Clock|Rug', 'Ann|Bo'],
    ['item', 'rice|oil|tea', 'Player|Recipient'],
    ['', 'rice|oil|tea', 'Agent 1|Agent 2'],
    ['', 'Good 1|Good 2|Good 3', 'Ann|Bo'],
    ['', 'g1|g2|g3', 'a1|a2'],
  ])('nor does one with a row for each item: %s, %s, %s', async (corner, items, agents) => {
    expect(await valuesOf(write(transposed(grid(corner, items, agents))))).toBe(VALUES);
  });

  test.each([
    ['Items', 'rice|oil|tea', 'Uma|Vik'],
    ['item', 'rice|oil|tea', 'Uma|Vik'],
    ['Goods', '1|2|3', 'Uma|Vik'],
    ['Name', 'A1|A2|A3', 'Uma|Vik'],
    ['', 'A1|A2|A3', 'G1|G2'],
    ['', 'Alice|Bob|Carol', 'House|Car'],
    ['Items/Agents', 'rice|oil|tea', 'Ann|Bo'],
    ['', 'rice|oil|tea', 'G1|G2'],
    ['', 'rice|oil|tea', 'g1|g2'],
    ['Team', 'Player 1|Player 2|Player 3', 'Reds|Blues'],
    ['Agents', 'Ann|Bo|Cy', 'rice|oil'],
    ['Room', 'Ann|Bo|Cy', 'Attic|Cellar'],
    ['', 'Ann|Bo|Cy', 'rice|oil'],
  ])('the sides are asked for: %s, %s, %s', async (corner, items, agents) => {
    const text = write(grid(corner, items, agents));
    await expect(read(text)).rejects.toThrow('--layout');
    expect(await valuesOf(text, { layout: 'agent-rows' })).toBe(VALUES);
    expect(await valuesOf(text, { layout: 'item-rows' })).toBe('3,1 1,5 4,2');
  });

  test.each(
    'price|Prices|p|Appraised value|Resale value|Market price (EUR)|cost|size|weight|quantity|copies|winner|Buyer|Awarded to|Best|Allocated to|owner|reserve|tiebreak|Total|Average|max|Day|t|Preis'.split(
      '|',
    ),
  )('a line of numbers called %s is neither dropped nor kept unasked', async (name) => {
    const rows = [...PLAIN, [name, 1, 2, 1]];
    for (const text of [write(rows), write(transposed(rows).with(0, ['item', 'Ann', 'Bo', name]))]) {
      await expect(read(text)).rejects.toThrow(`--keep "${name}" if it is one agent, or --drop "${name}"`);
      expect(await valuesOf(text, { drop: [name] })).toBe(VALUES);
      expect(await valuesOf(text, { keep: [name] })).toBe(`${VALUES} 1,2,1`);
    }
  });

  test.each('weight|Entitlement|w|share|Fair share|MMS|PROP|APS|μ|budget|age|ID|Total Recall|All|utility'.split('|'))(
    'a column called %s is an item, the weights or nothing, as the user says',
    async (name) => {
      const text = write(withColumn(PLAIN, [name, 7, 2]));
      await expect(read(text)).rejects.toThrow(`--keep "${name}" if it is one item`);
      expect(await valuesOf(text, { drop: [name] })).toBe(VALUES);
      expect(await valuesOf(text, { keep: [name] })).toBe('3,1,4,7 1,5,2,2');
      expect(await summaryOf(text, { weightsFrom: name })).toBe(`Ann Bo | rice oil tea | ${VALUES} | weights 7,2`);
    },
  );

  test.each([
    ['v2 = v3', 'v2 v3'],
    ['2, 3', '2 3'],
    ['Agents 2 and 3', 'Agent 2 Agent 3'],
    ['Agents 2-3', 'Agent 2 Agent 3'],
    ['a2, ..., a3', 'a2 a3'],
    ['Bo/Cy', 'Bo Cy'],
    ['Bo and Cy', 'Bo Cy'],
    ['Bo, Cy', 'Bo Cy'],
    ['Bo (×2)', 'Bo #1 Bo #2'],
  ])('%s is one agent or two', async (name, members) => {
    const text = write(grid('agent', 'x|y|z', `Ann|${name}`));
    await expect(read(text)).rejects.toThrow(`--expand "${name}"`);
    expect(await valuesOf(text, { keep: [name] })).toBe(VALUES);
    expect(await summaryOf(text, { expand: [name] })).toBe(`Ann ${members} | x y z | ${VALUES} 1,5,2`);
  });

  test.each([
    'h (×3)',
    'h x3',
    'h (x 3)',
    'h × 3',
    '3 × h',
    '3x h',
    '3· h',
    'h (3 copies)',
    '3 copies of h',
    'h (3)',
    'h*3',
    'g3--g5',
    'g3, g4, g5',
    'g3,…,g5',
    '3 small goods',
  ])('%s is one item or three', async (name) => {
    const text = write(grid('agent', `g1|g2|${name}`, 'Ann|Bo'));
    await expect(read(text)).rejects.toThrow(`--expand "${name}"`);
    expect(await valuesOf(text, { keep: [name] })).toBe(VALUES);
    expect(await valuesOf(text, { expand: [name] })).toBe('3,1,4,4,4 1,5,2,2,2');
  });

  test.each(['others', 'Agents 2, ..., n', 'i ≥ 2', 'Each other agent', 'Two identical agents'])(
    '%s does not say how many',
    async (name) => {
      const text = write(grid('agent', 'x|y|z', `Ann|${name}`));
      await expect(read(text)).rejects.toThrow('does not say how many');
      await expect(read(text, { expand: [name] })).rejects.toThrow('does not say for how many');
    },
  );

  test.each(['∅|a|b'])('%s are some bundles, and not items', async (items) => {
    await expect(read(write(grid('agent', items, 'Ann|Bo')))).rejects.toThrow('bundle');
  });

  test('totals go only if the name and the figures agree, and can be kept', async () => {
    const text = write([...withColumn(PLAIN, ['Total', 8, 8]), ['Sum', 4, 6, 6, 16]]);
    expect(await valuesOf(text)).toBe(VALUES);
    expect(await warningsOf(text)).toMatch(/"Total" .*left out.*"Sum" .*left out/s);
    expect(await valuesOf(text, { keep: ['Total'] })).toBe('3,1,4,8 1,5,2,8');
    expect(await valuesOf(text, { drop: ['oil'] })).toBe('3,4 1,2');
  });

  test('Day holds the rounds only if the user says so', async () => {
    const text = write([
      ['item', 'Day', 'Knight'],
      ['rice', 1, 3],
      ['oil', 1, 5],
      ['tea', 2, 4],
    ]);
    await expect(read(text)).rejects.toThrow('--rounds-from "Day"');
    expect(await valuesOf(text, { keep: ['Day'] })).toBe('1,1,2 3,5,4');
    expect(await summaryOf(text, { roundsFrom: 'Day' })).toBe('Knight | rice oil tea | 3,5,4 | batches 2,1');
  });
});

describe('in a paper', () => {
  test.each([
    ['$p$', 'p'],
    ['$p_j$', 'p_j'],
    ['$p(g)$', 'p(g)'],
    ['$\\pi$', 'π'],
    ['$\\mathbf{q}$', 'q'],
    ['NSW', 'NSW'],
    ['$x_1$', 'x1'],
    ['$v_i$', 'v_i'],

    ['$A^*$', 'A'],
  ])('the row %s is asked about', async (source, name) => {
    const text = tabular([...PAPER, [source, 3, 5, 4]]);
    await expect(read(text)).rejects.toThrow(`--drop "${name}"`);
    expect(await valuesOf(text, { drop: [name] })).toBe(VALUES);
  });

  test.each([
    ['$\\mu_i$', 'μ_i'],
    ['$\\mathrm{MMS}_i$', 'MMS_i'],
    ['$b_i$', 'b_i'],
    ['$v_i(A_i)$', 'v_i(A_i)'],
    ['$v_i(M)/n$', 'v_i(M)/n'],
    ['$\\mu^n_i(M)$', 'μ^n_i(M)'],
    ['\\textsf{TPS}', 'TPS'],
  ])('the column %s is asked about', async (source, name) => {
    const text = tabular(withColumn(PAPER, [source, 4, 3]));
    await expect(read(text)).rejects.toThrow(`--drop "${name}"`);
    expect(await valuesOf(text, { drop: [name] })).toBe(VALUES);
  });

  test('so is a line that a rule sets apart, whatever its name', async () => {
    const lettered = grid('', 'a|b|c', 'Ann|Bo');
    await expect(read(tabular(withColumn(lettered, ['s', 4, 3]), 'c|ccc|c'))).rejects.toThrow('"s" is ruled off');
    await expect(read(tabular([...lettered, ['\\hline Bank', 3, 5, 4]]))).rejects.toThrow('"Bank" is ruled off');
  });

  test.each([
    ['', '$a_1$|$a_2$|$a_3$', '$u_1$|$u_2$'],
    ['$j$', '1|2|3', '$v_1(j)$|$v_2(j)$'],
    ['$v_i(g)$', '$a$|$b$|$c$', '1|2'],
    ['', '$v_i(g_1)$|$v_i(g_2)$|$v_i(g_3)$', '$i=1$|$i=2$'],
    ['', '$g_1$|$g_2$|$g^*$', '$v_A$|$v_B$'],
    ['Good', '$g_1$|$g_2$|$g_3$', 'Alice|Bob'],
  ])('%s, %s, %s are goods', async (corner, items, agents) => {
    const text = tabular(grid(corner, items, agents));
    expect([await valuesOf(text), (await read(text)).kind]).toEqual([VALUES, 'goods']);
  });

  test.each([
    ['', '1|2|3', '$-v_1$|$-v_2$'],
    ['', '$e_1$|$e_2$|$e_3$', '$c_1(\\cdot)$|$c_2(\\cdot)$'],
    ['$j$', '1|2|3', '$d_1(j)$|$d_2(j)$'],
    ['$j$', '1|2|3', '$-u_1(j)$|$-u_2(j)$'],
    ['$c_i(e)$', '$e_1$|$e_2$|$e_3$', '1|2'],
    ['$-v_i$', '$a$|$b$|$c$', 'Ann|Bo'],
    ['', '$c_i(e_1)$|$c_i(e_2)$|$c_i(e_3)$', 'Ann|Bo'],
  ])('%s, %s, %s are chores', async (corner, items, agents) => {
    const text = tabular(grid(corner, items, agents));
    expect([await valuesOf(text), (await read(text)).kind]).toEqual([VALUES, 'chores']);
    expect(await warningsOf(text)).toContain('read as chores');
  });

  test('headings may span both sides', async () => {
    const text = tabular(
      [
        ['', '', '\\multicolumn{3}{c}{Items}'],
        ['', '', 'x', 'y', 'z'],
        ['\\multirow{2}{*}{Agents}', 1, 3, 1, 4],
        ['', 2, 1, 5, 2],
      ],
      'ccccc',
    );
    expect(await summaryOf(text)).toBe(`1 2 | x y z | ${VALUES}`);
  });
});

test.each([
  tabular(grid('', '$e_1$|$e_2$|$e_3$', '$c_1$|$c_2$')),
  tabular(grid('', '$c_1$|$c_2$|$c_3$', '$a_1$|$a_2$')),
  `${tabular(PAPER)}\\caption{Disutilities of the agents}`,
  '$C = \\begin{pmatrix} 3&1&4\\\\1&5&2\\end{pmatrix}$',
  'Costs\nagent,x,y,z\nAnn,3,1,4\nBo,1,5,2',
  'Cost matrix:\n3 1 4\n1 5 2',
  'Cost matrix:\n[[3 1 4]\n [1 5 2]]',
  'costs = [[3, 1, 4], [1, 5, 2]]',
  'cost_matrix = np.array([[3, 1, 4], [1, 5, 2]])',
  'costs = {"Ann": [3, 1, 4], "Bo": [1, 5, 2]}',
  ',x,y,z\nAnn cost,3,1,4\nBo cost,1,5,2',
  'agent,Task 1,Task 2,Task 3\nAnn,3,1,4\nBo,1,5,2',
])('the kind of %j is asked for', async (text) => {
  await expect(read(text)).rejects.toThrow('--kind chores or --kind goods');
  for (const kind of ['goods', 'chores'])
    expect([await valuesOf(text, { kind }), (await read(text, { kind })).kind]).toEqual([VALUES, kind]);
});

test.each([
  '2 3\n3 1 4\n1 5 2',
  '2,3\n3,1,4\n1,5,2',
  '2,3,\n3,1,4\n1,5,2',
  '2\n3\n3 1 4\n1 5 2',
  '2 3\nAnn 3 1 4\nBo 1 5 2',
  '# an example\n2 3\n3 1 4\n1 5 2',
  '2 3\n3\t1\t4\n1\t5\t2',
  'n=2 m=3\n3 1 4\n1 5 2',
  'n = 2\nm = 3\n3 1 4\n1 5 2',
  'Valuation matrix:\n[[3 1 4]\n [1 5 2]]',
  'Example 2 (2 agents, 3 goods)\n\nValues:\narray([[3, 1, 4],\n [1, 5, 2]])',
  'Valuation matrix: [[3, 1, 4], [1, 5, 2]]',
  'Utilities of the agents\n3 1 4\n1 5 2',
  '2 agents 3 items\n3 1 4\n1 5 2',
  'agents: 2\nitems: 3\n3 1 4\n1 5 2',
  '=== Instance 1 ===\n[[3, 1, 4], [1, 5, 2]]',
  'Instance 17\n3 1 4\n1 5 2',
  'UTILITY MATRIX:\nAgent 0: [ 3  1  4]\nAgent 1: [ 1  5  2]',
  '> | | x | y | z |\n> |-|-|-|-|\n> | Ann | 3 | 1 | 4 |\n> | Bo | 1 | 5 | 2 |',
  'structure(c(3, 1, 1, 5, 4, 2), dim = 2:3)',
  'structure(c(3L, 1L, 1L, 5L, 4L, 2L), .Dim = c(2L, 3L), .Dimnames = list(c("Ann", "Bo"), NULL))',
  'matrix(c(3, 1, 1, 5, 4, 2), 2)',
])('%j holds the values that it shows', async (text) => {
  expect(await valuesOf(text)).toBe(VALUES);
});

test("R's ranges are written out", async () => {
  for (const text of ['structure(1:6, dim = 2:3)', 'dput(matrix(1:6, 2))'])
    expect(await valuesOf(text)).toBe('1,3,5 2,4,6');
});

test.each(['Owner', 'Player', 'Day'])('%s before numbers may be an agent', async (name) => {
  const text = `${name},3,1,4\nKnight,1,5,2`;
  await expect(read(text)).rejects.toThrow('--names');
  expect(await valuesOf(text, { names: 'left', keep: [name] })).toBe(VALUES);
});

test('a first line that could be sizes or values is asked about', async () => {
  const text = '3 2\n3 1\n1 5\n4 2';
  await expect(read(text)).rejects.toThrow(/size.*--drop "sizes".*--names none/);
  expect(await valuesOf(text, { drop: ['sizes'] })).toBe('3,1 1,5 4,2');
  expect(await valuesOf(text, { names: 'none' })).toBe('3,2 3,1 1,5 4,2');
  await expect(read('2 3\n3 1\n1 5\n4 2', { drop: ['sizes'] })).rejects.toThrow('--layout');
  expect(await valuesOf('2 3\n3 1\n1 5\n4 2', { drop: ['sizes'], layout: 'item-rows' })).toBe(VALUES);
  await expect(read('3 2\n3 1\n1 5\n4 2\n1 1')).rejects.toThrow('--format spliddit');
});

test.each([
  ['agent,x,y,z\nAnn,3,1,4\nBo,1,5,2', { drop: ['y', 'Bo'], static: true }, 'Ann | x z | 3,4 | batches 2'],
  ['3,1,4\n1,5,2', { drop: ['g2'] }, 'a1 a2 | g1 g3 | 3,4 1,2'],
  [
    '# batches: 2,2\n# weights: 1,2\nagent,a,b,c,d\nAnn,1,2,3,4\nBo,1,1,1,1',
    { drop: ['a', 'Ann'] },
    'Bo | b c d | 1,1,1 | batches 1,2 | weights 2',
  ],
  [',1,2\n1,3,1\n2,1,5', { drop: ['item:1'] }, '1 2 | 2 | 1 5'],
  ['agent,x,colour\nAnn,1,red\nBo,2,blue', { drop: ['colour'] }, 'Ann Bo | x | 1 2'],
  ['agent,item,value,qty\nAnn,x,1,2\nAnn,y,2,1\nBo,x,3,2\nBo,y,4,1', { drop: ['qty', 'x'] }, 'Ann Bo | y | 2 4'],
  [
    'agent,item,value,w,when\nAnn,x,1,2,2\nAnn,y,2,2,1',
    { weightsFrom: 'w', roundsFrom: 'when' },
    'Ann | y x | 2,1 | weights 2',
  ],
  [',when,Ann\nx,2,1\ny,1,2', { roundsFrom: 'when' }, 'Ann | y x | 2,1'],
  [
    '{"values":[[1,2,3],[4,5,"?"]],"batches":[2,1],"weights":[1,2]}',
    { drop: ['g3', 'a1'] },
    'a2 | g1 g2 | 4,5 | batches 2 | weights 2',
  ],
  [
    '{"valuations":{"Ann":{"x":1,"y":2},"Bo":{"x":3}}}',
    { drop: ['y'], weights: '1,2' },
    'Ann Bo | x | 1 3 | weights 1,2',
  ],
])('%j is read under %j', async (text, options, summary) => {
  expect(await summaryOf(text, options)).toBe(summary);
});

test.each([
  ['agent,rice\nAnn,1', { drop: ['ryce'] }, 'Did you mean "rice"?'],
  ['agent,rice\nAnn,1', { keep: ['oil'] }, '--keep: "oil"'],
  ['agent,rice\nAnn,1', { drop: ['rice'] }, 'no item'],
  ['agent,x,y\nAnn,1,2', { drop: ['x'], keep: ['x'] }, 'another flag'],
  ['agent,x,y\nAnn,1,2', { static: true, batches: '2' }, '--static'],
  [',1,2\n1,3,1\n2,1,5', { drop: ['1'] }, 'agent:1 or item:1'],
  ['{"values":[[1,2]]}', { drop: ['g3'] }, 'nothing is called "g3"'],
  ['{"values":[[1,2]]}', { weightsFrom: 'g2' }, '--weights-from is for tables'],
])('%j is refused under %j', async (text, options, message) => {
  await expect(read(text, options)).rejects.toThrow(message);
});
