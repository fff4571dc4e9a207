import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { packageFile } from '../../src/support/paths.js';
import { cli, scratch } from '../support/cli.js';
import { read, summaryOf, warningsOf } from './support.js';

test.each([
  [
    'booktabs with marked entries',
    String.raw`\begin{table}[h]
\centering
\begin{tabular}{@{}lccc@{}}
\toprule
 & \multicolumn{3}{c}{Goods} \\ \cmidrule(lr){2-4}
Agent & $g_1$ & $g_2$ & $g_3$ \\
\midrule
$1$ & $\boxed{3}$ & \textbf{1} & $\nicefrac{1}{2}$ \\
$2$ & \fbox{1} & $\mathbf{5}$ & $\tfrac12$ \\
\bottomrule
\end{tabular}
\caption{An instance with no EF1 allocation.}\label{tab:x}
\end{table}`,
    '1 2 | g1 g2 g3 | 3,1,1/2 1,5,1/2',
  ],
  [
    'an array with numbered items',
    String.raw`\[
\begin{array}{c|cccc}
 & 1 & 2 & 3 & 4\\ \hline
v_1 & 1 & 2 & \underline{3} & 0.5\\
v_2 & \dfrac{3}{2} & 1{,}000 & 10^{3} & {\color{red}2}
\end{array}
\]`,
    'v1 v2 | 1 2 3 4 | 1,2,3,1/2 3/2,1000,1000,2',
  ],
  [
    'rounds that span their items',
    String.raw`\begin{tabular}{c|cc|cc}
 & \multicolumn{2}{c|}{$t=1$} & \multicolumn{2}{c}{$t=2$} \\
 & $o_1$ & $o_2$ & $o_3$ & $o_4$ \\ \hline
Agent 1 & 1 & 2 & 3 & 4 \\
Agent 2 & \circled{4} & 3 & 2 & 1
\end{tabular}`,
    'Agent 1 Agent 2 | o1 o2 o3 o4 | 1,2,3,4 4,3,2,1 | batches 2,2',
  ],
  [
    'a matrix',
    String.raw`$V = \begin{pmatrix} 3 & 1 & 4 \\ 1 & 5 & 2 \end{pmatrix}$`,
    'a1 a2 | g1 g2 g3 | 3,1,4 1,5,2',
  ],
  [
    'items down the side',
    String.raw`\begin{tabular}{c|cc}
 & $v_1$ & $v_2$ \\ \hline
$g_1$ & 1 & 2 \\
$g_2$ & 3 & 4 \\
$g_3$ & 5 & 6
\end{tabular}`,
    'v1 v2 | g1 g2 g3 | 1,3,5 2,4,6',
  ],
  [
    "pandas' to_latex",
    String.raw`\begin{tabular}{lrrr}
\toprule
{} &  rice &  oil &  tea \\
agent &       &      &      \\
\midrule
Ann &     3 &    1 &    4 \\
Bo  &     1 &    5 &    2 \\
\bottomrule
\end{tabular}`,
    'Ann Bo | rice oil tea | 3,1,4 1,5,2',
  ],
  [
    'a column for the value of all items',
    String.raw`\begin{tabular}{c|ccc|c}
 & $g_1$ & $g_2$ & $g_3$ & $v_i(M)$ \\ \hline
$a_1$ & 1 & 2 & 3 & 6\\
$a_2$ & 1 & 3 & 0 & 4\\
\end{tabular}`,
    'a1 a2 | g1 g2 g3 | 1,2,3 1,3,0',
  ],
  [
    'a corner that heads its row',
    String.raw`\begin{tabular}{cccc}
Goods & 1 & 2 & 3 \\ \hline
Agent 1 & 5 & 2 & 3\\
Agent 2 & 1 & 3 & 0\\
\end{tabular}`,
    'Agent 1 Agent 2 | 1 2 3 | 5,2,3 1,3,0',
  ],
  [
    'a corner that says chores',
    String.raw`\begin{tabular}{cccc}
Chores & $c_1$ & $c_2$ & $c_3$ \\ \hline
1 & 5 & 2 & 3\\
2 & 1 & 3 & 0\\
\end{tabular}`,
    '1 2 | c1 c2 c3 | 5,2,3 1,3,0 | chores',
  ],
  [
    '"Agents" down the side',
    String.raw`\begin{tabular}{cc|ccc}
& & $g_1$ & $g_2$ & $g_3$ \\ \hline
\multirow{2}{*}{Agents} & 1 & 5 & 2 & 3\\
& 2 & 1 & 3 & 0\\
\end{tabular}`,
    '1 2 | g1 g2 g3 | 5,2,3 1,3,0',
  ],
  [
    '"Agents" across the top',
    String.raw`\begin{tabular}{c|ccc}
 & \multicolumn{3}{c}{\textbf{Agents}} \\
 & 1 & 2 & 3 \\ \hline
x & 1 & 2 & 3 \\
y & 1 & 2 & 4 \\
\end{tabular}`,
    '1 2 3 | x y | 1,1 2,2 3,4',
  ],
  [
    'a first agent whose values are 1, 2, 3',
    String.raw`\begin{tabular}{|c|c|c|c|}\hline
Alice & 1 & 2 & 3 \\ \hline
Bob & 1 & 2 & 5 \\ \hline
\end{tabular}`,
    'Alice Bob | g1 g2 g3 | 1,2,3 1,2,5',
  ],
  [
    'Markdown amid text',
    String.raw`Some text about it.

|     |   rice |   oil |
|:----|-------:|------:|
| Ann |  **3** |     1 |
| Bo  |      1 | $\frac{1}{2}$ |

Table: values.`,
    'Ann Bo | rice oil | 3,1 1,1/2',
  ],
  [
    'Markdown without outer bars',
    'agent | rice | oil\n--- | --- | ---\nAnn | 3 | 1\nBo | 1 | 5',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    "pandas' to_markdown",
    '|    | agent   |   rice |   oil |\n|---:|:--------|-------:|------:|\n|  0 | Ann     |      3 |     1 |\n|  1 | Bo      |      1 |     5 |',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    'a drawn grid',
    '+-----+------+-----+\n|     | rice | oil |\n+=====+======+=====+\n| Ann |    3 |   1 |\n+-----+------+-----+\n| Bo  |    1 |   5 |\n+-----+------+-----+',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  ["numpy's repr", 'array([[0.5 , 1.  , 0.25],\n       [1.  , 0.  , 2.  ]])', 'a1 a2 | g1 g2 g3 | 1/2,1,1/4 1,0,2'],
  [
    'a numpy script',
    'import numpy as np\nv = np.array([[3, 1, 4],\n              [1, 5, 2]], dtype=np.int64)\nprint(v)',
    'a1 a2 | g1 g2 g3 | 3,1,4 1,5,2',
  ],
  ['MATLAB code', 'V = [3 1 4; 1 5 2];', 'a1 a2 | g1 g2 g3 | 3,1,4 1,5,2'],
  ['MATLAB output', 'V =\n\n     3     1     4\n     1     5     2', 'a1 a2 | g1 g2 g3 | 3,1,4 1,5,2'],
  ['MATLAB rows with commas', '[3,100,200;1,500,250]', 'a1 a2 | g1 g2 g3 | 3,100,200 1,500,250'],
  ['MATLAB rows without brackets', '3,100,200;1,500,250', 'a1 a2 | g1 g2 g3 | 3,100,200 1,500,250'],
  [
    'a Python dict',
    'valuations = {\n    "Ann": {"rice": 3, "oil": 1},  # first\n    "Bo": {"rice": 1, "oil": 5},\n}',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  ['a dict keyed by pairs', "{('Ann','x'): 3, ('Ann','y'): 1, ('Bo','x'): 1, ('Bo','y'): 5}", 'Ann Bo | x y | 3,1 1,5'],
  ['a DataFrame call', "pd.DataFrame({'rice':[3,1],'oil':[1,5]}, index=['Ann','Bo'])", 'Ann Bo | rice oil | 3,1 1,5'],
  [
    'values beside weights',
    'v = [[3, 1, 4], [1, 5, 2]]\nweights = [1, 2]',
    'a1 a2 | g1 g2 g3 | 3,1,4 1,5,2 | weights 1,2',
  ],
  ["R's write.table", '"rice" "oil" "tea"\n"Ann" 3 1 4\n"Bo" 1 5 2', 'Ann Bo | rice oil tea | 3,1,4 1,5,2'],
  [
    "R's write.table with row numbers",
    '"agent" "rice" "oil"\n"1" "Ann" 3 1\n"2" "Bo" 1 5',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    "R's printed matrix",
    '     [,1] [,2] [,3]\n[1,]    3    1    4\n[2,]    1    5    2',
    'a1 a2 | g1 g2 g3 | 3,1,4 1,5,2',
  ],
  ["R's matrix call", 'matrix(c(3,1,4,1,5,2), nrow=2, byrow=TRUE)', 'a1 a2 | g1 g2 g3 | 3,1,4 1,5,2'],
  [
    'a printed DataFrame',
    '       rice  oil  tea\nagent                \nAnn       3    1    4\nBo        1    5    2',
    'Ann Bo | rice oil tea | 3,1,4 1,5,2',
  ],
  [
    'aligned names with spaces',
    '         good 1  good 2\nAgent 1       3       1\nAgent 2       1       5',
    'Agent 1 Agent 2 | good 1 good 2 | 3,1 1,5',
  ],
  ['numbered agents between spaces', 'Agent 1 3 1 4\nAgent 2 1 5 2', 'Agent 1 Agent 2 | g1 g2 g3 | 3,1,4 1,5,2'],
  ['names before colons', 'Agent 1: 3, 1, 4\nAgent 2: 1, 5, 2', 'Agent 1 Agent 2 | g1 g2 g3 | 3,1,4 1,5,2'],
  [
    'the orient "records"',
    '[{"agent":"Ann","rice":3,"oil":1},{"agent":"Bo","rice":1,"oil":5}]',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    'records with numbered players',
    '[{"player":1,"rice":3,"oil":1},{"player":2,"rice":1,"oil":5}]',
    '1 2 | rice oil | 3,1 1,5',
  ],
  [
    'the orient "columns"',
    '{"agent":{"0":"Ann","1":"Bo"},"rice":{"0":3,"1":1},"oil":{"0":1,"1":5}}',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    'the orient "index"',
    '{"0":{"agent":"Ann","rice":3,"oil":1},"1":{"agent":"Bo","rice":1,"oil":5}}',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    'the orient "split"',
    '{"columns":["agent","rice","oil"],"index":[0,1],"data":[["Ann",3,1],["Bo",1,5]]}',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    'the orient "table"',
    '{"schema":{"fields":[{"name":"index","type":"string"},{"name":"rice","type":"integer"},{"name":"oil","type":"integer"}],"primaryKey":["index"],"pandas_version":"1.4.0"},"data":[{"index":"Ann","rice":3,"oil":1},{"index":"Bo","rice":1,"oil":5}]}',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  ['JSON lines', '{"agent":"Ann","rice":3,"oil":1}\n{"agent":"Bo","rice":1,"oil":5}', 'Ann Bo | rice oil | 3,1 1,5'],
  ['keys that are only names', '{"Owner":{"x":1,"y":2},"Tenant":{"x":2,"y":1}}', 'Owner Tenant | x y | 1,2 2,1'],
  [
    "pandas' melt",
    ',index,variable,value\n0,Ann,rice,3\n1,Bo,rice,1\n2,Ann,oil,1\n3,Bo,oil,5',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    "R's melt",
    '"","Var1","Var2","value"\n"1","Ann","rice",3\n"2","Bo","rice",1\n"3","Ann","oil",1\n"4","Bo","oil",5',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    "pandas' two levels of columns",
    'round,1,1,2\nitem,rice,oil,tea\nagent,,,\nAnn,3,1,4\nBo,1,5,2',
    'Ann Bo | rice oil tea | 3,1,4 1,5,2 | batches 2,1',
  ],
  [
    'merged rounds saved as CSV',
    ',Round 1,,Round 2\n,rice,oil,tea\nAnn,3,1,4\nBo,1,5,2',
    'Ann Bo | rice oil tea | 3,1,4 1,5,2 | batches 2,1',
  ],
  [
    'weekdays as rounds',
    ',Monday,,Tuesday,\nagent,rice,oil,tea,jam\nAnn,3,1,4,1\nBo,1,5,2,1',
    'Ann Bo | rice oil tea jam | 3,1,4,1 1,5,2,1 | batches 2,2',
  ],
  [
    'Google Forms',
    '"Timestamp","Email Address","Your name","How much do you value these? [rice]","How much do you value these? [oil]","Any comments?"\n"2025/03/03 9:15:02 AM GMT+1","a@x.org","Ann","3","1",""\n"2025/03/03 10:15:02 AM GMT+1","b@x.org","Bo","1","5","thanks"',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    'Microsoft Forms',
    'ID,Start time,Completion time,Email,Name,rice,oil\n1,3/3/25 9:15:02,3/3/25 9:16:02,anonymous,Ann,3,1\n2,3/3/25 9:17:02,3/3/25 9:19:02,anonymous,Bo,1,5',
    'Ann Bo | rice oil | 3,1 1,5',
  ],
  [
    'Qualtrics',
    'StartDate,EndDate,ResponseId,Q1,Q2\n2025-03-03 09:15:02,2025-03-03 09:16:02,R_abc,3,1\n2025-03-03 09:17:02,2025-03-03 09:19:02,R_abd,1,5',
    'a1 a2 | Q1 Q2 | 3,1 1,5',
  ],
  [
    'dollars',
    'agent,car,sofa\nAnn," $1,200.50 "," $-   "\nBo," $ 2,000.00 "," $ 5.00 "',
    'Ann Bo | car sofa | 2401/2,0 2000,5',
  ],
  ['euros', 'agent;car;sofa\nAnn;1.200,50 €;300 €\nBo;2.000,00 €;0 €', 'Ann Bo | car sofa | 2401/2,300 2000,0'],
  ['percentages', 'agent;a;b\nAnn;12,5 %;87,5 %\nBo;33,3%;66,7%', 'Ann Bo | a b | 1/8,7/8 333/1000,667/1000'],
  ['melt with a further column', 'agent,team,variable,value\nAnn,red,x,1\nBo,blue,x,2', 'Ann Bo | x | 1 2'],
  ['no-break spaces', '\xa0\xa0x\xa0\xa0y\nAnn\xa0\xa01\xa0\xa02\nBo\xa0\xa02\xa0\xa01', 'Ann Bo | x y | 1,2 2,1'],
])('reads %s', async (_, text, summary) => {
  expect(await summaryOf(text)).toBe(summary);
});

test.each([
  [
    'ε in a cell',
    String.raw`\begin{tabular}{c|ccc}
 & $g_1$ & $g_2$ & $g_3$ \\ \hline
$v_1(\cdot)$ & $1-\varepsilon$ & 1 & 0 \\
$v_2(\cdot)$ & 1 & $\epsilon$ & 2 \\
\end{tabular}`,
    'line 3, column 2, agent "v1", item "g1": "1-ε" is not a number until ε has a value: give --set ε=NUMBER',
  ],
  [
    'ε where a name could stand',
    String.raw`1+\epsilon,1,2
1,5,3`,
    '--set ε=NUMBER',
  ],
  [
    'a root',
    String.raw`\begin{tabular}{ccc}
 & $g_1$ & $g_2$ \\
$a_1$ & $\sqrt{2}$ & $2^{10}$ \\
$a_2$ & $1.\overline{3}$ & $\bar{3}$
\end{tabular}`,
    'is not a number',
  ],
  [
    'a merged value',
    String.raw`\begin{tabular}{ccc}
 & $g_1$ & $g_2$ \\
$a_1$ & \multicolumn{2}{c}{1} \\
$a_2$ & 2 & $1$
\end{tabular}`,
    'merged with its neighbour',
  ],
  ['an array that numpy cut short', '[[ 0  1  2 ... 97 98 99]\n [ 0  1  2 ... 97 98 99]]', 'left out'],
  ['a transposed matrix', "A = [1 2 3; 4 5 6]';", '--layout item-rows'],
  ['arithmetic on a matrix', '[[1,2],[3,4]] / 10', 'line 1, column 15'],
  ['items in order of preference', 'agent,1st,2nd,3rd\nAnn,rice,oil,tea\nBo,oil,tea,rice', 'rankings, not values'],
  ['numbered choices', 'agent,First choice,Second choice,Third choice\nAnn,2,1,3\nBo,1,3,2', 'rankings, not values'],
  ['chains of preference', 'Ann: rice > oil > tea\nBo: oil > tea > rice', 'ranking'],
  ["PrefLib's older form", '3\n1,rice\n2,oil\n3,tea\n2,2,2\n1,1,2,3\n1,2,3,1', 'PrefLib'],
  ['HTML', '<table><tr><td>1</td><td>2</td></tr></table>', 'this is HTML'],
  ['PrefLib', '# DATA TYPE: soc\n1: 1,2,3\n1: 3,2,1', 'PrefLib'],
  ['two currencies', 'agent,x,y\nAnn,$1,€2', 'different units'],
])('refuses %s', async (_, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("the manual's first example prints what it shows", async () => {
  const manual = readFileSync(packageFile('docs/formats.md'), 'utf8');
  const path = scratch().file('table.tex', /```latex\n([^`]*)```/.exec(manual)[1]);
  const { stderr, stdout } = await cli(['convert', path, '--to', 'csv']);
  expect(manual).toContain(`--to csv\n${stderr.replace(path, 'table.tex')}${stdout}\`\`\``);
});

test('R fills a matrix by columns unless told otherwise', async () => {
  expect(await summaryOf('matrix(c(3,1,1,5,4,2), nrow = 2)')).toBe('a1 a2 | g1 g2 g3 | 3,1,4 1,5,2');
});

test('--layout turns JSON round, or says that it cannot', async () => {
  const byItem = '{"rice":{"Ann":3,"Bo":1},"oil":{"Ann":1,"Bo":5}}';
  await expect(read(byItem)).rejects.toThrow('--layout');
  expect(await warningsOf('{"x":{"y":1}}')).toContain('each outer key was read as an agent');
  for (const text of [byItem, `{"valuations":${byItem}}`])
    expect(await summaryOf(text, { layout: 'item-rows' })).toBe('Ann Bo | rice oil | 3,1 1,5');
  expect(await warningsOf('{"values":[[1]]}', { layout: 'item-rows' })).toContain('--layout has no effect');
  expect(await warningsOf('agent,x\nAnn,1', { sheet: '2' })).toContain('--sheet has no effect');
});

test('long rows of JSON are read as short ones are', async () => {
  const names = Array.from({ length: 2500 }, (_, item) => `g${item + 1}`);
  const row = Object.fromEntries(names.map((name) => [name, 2]));
  expect((await read(JSON.stringify({ Ann: row }))).items).toEqual(names);
  expect((await read(JSON.stringify({ Ann: { ...row, Total: 5000 } }))).items).toEqual(names);
});

test('a double is recovered where that is certain, and otherwise earns a warning', async () => {
  const saved = '2.999999999999999889e-01 3.333333333333333148e-01\n1.000000000000000056e-01 1.000000000000000000e+00';
  expect(await summaryOf(saved)).toBe('a1 a2 | g1 g2 | 3/10,1/3 1/10,1');
  const typed = 'agent,x\nAnn,1.000000000000000001e-01';
  expect((await read(typed)).values).toEqual([['1000000000000000001/10000000000000000000']]);
  expect(await warningsOf(typed)).toBe('');
  expect(await warningsOf('agent,x\nAnn,0.30000000000000004')).toContain('binary floating point');
  expect(await warningsOf('||x|\n|-|-|\n|Ann|1.23457e+06|')).toContain('rounded to 6 digits');
  expect(await warningsOf('[[0.33333333 1.]]')).toContain('1/3 rounded');
});

test('the executable reads the forms that it does not hold itself, and warns once', async () => {
  const run = await cli(['solve', scratch().file('pasted.txt', '[[3 1]\n [1 5]]'), '--json']);
  expect([run.code, run.stderr.match(/read as an agent/g).length]).toEqual([0, 1]);
});

test('text is read without Node, as in a browser', async () => {
  const { outputFiles } = await build({
    entryPoints: [packageFile('src/formats/text.ts')],
    bundle: true,
    platform: 'browser',
    globalName: 'formats',
    write: false,
  });
  const { instanceFromText } = runInNewContext(`${outputFiles[0].text}; formats`, { TextDecoder });
  for (const text of ['agent,"x"\n"Ann",1', '|agent|x|\n|-|-|\n|Ann|1|', "{'Ann': {'x': 1}}", '& x \\\\\nAnn & 1 \\\\'])
    expect(String((await instanceFromText(text)).agents)).toBe('Ann');
});
