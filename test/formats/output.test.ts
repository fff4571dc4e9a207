import { execFileSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { convert } from '../../src/api/convert.js';
import { generate } from '../../src/api/generate.js';
import { OUTPUT_FORMATS } from '../../src/formats/convert.js';
import { escapeLatex } from '../../src/formats/latex.js';
import { readText } from '../../src/formats/read.js';
import { instanceFromText } from '../../src/formats/text.js';
import { instanceToData } from '../../src/model/instance.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import { writeAtomically } from '../../src/support/files/write.js';
import { generalInstances, instances, runs } from '../support/arbitraries.js';
import { fairAllocations } from '../support/brute.js';
import { casePath, cli, scratch } from '../support/cli.js';

describe('convert', () => {
  const awkward = `0|10|2|1,5|__proto__|a,b|a;b|say "hi"|=1+1|'=1|+x|-1|@x|# x|round|Agent|item|value|Total|date|notes|NA|two\nlines| x|'|2025-01-01|明|weight|All|Max|Min|Average|chore|cost|price|capacity|Timestamp|share|t|ε|1-x|...|g1|a1|Agent 1|v_1|a&b|50%|$5|{x}|item/agent|Monday|Round 1|1st choice|Q [x]|email`;
  const names = (length) => fc.shuffledSubarray(awkward.split('|'), { minLength: length, maxLength: length });
  const named = generalInstances({ items: [1, 14] }).chain((instance) =>
    fc
      .record({ agents: names(instance.agents.length), items: names(instance.items.length) })
      .map((chosen) => ({ ...instanceToData(instance), ...chosen, note: 'one, "two"; three' })),
  );

  test.each(OUTPUT_FORMATS)('%s reads back as the same instance', async (to) => {
    await fc.assert(
      fc.asyncProperty(named, async (data) => {
        // LaTeX cannot hold these names, and says so.
        fc.pre(to !== 'latex' || ![...data.agents, ...data.items].some((name) => /^ |\n/.test(name)));
        expect(instanceToData(await instanceFromText((await convert(data, { to })).text))).toEqual(data);
      }),
      runs(150),
    );
  });

  test('LaTeX warns of a name that it cannot hold', async () => {
    const { warnings } = await convert({ agents: ['two\nlines'], values: [[1]] }, { to: 'latex' });
    expect(warnings).toEqual([expect.stringContaining('will read back changed')]);
  });

  test('CSV keeps formulas as text, and warns of a name that it cannot hold', async () => {
    const { text, warnings } = await convert(
      { agents: ['=A1'], items: ['@x', 'y '], values: [['0.05', 20]] },
      { to: 'csv' },
    );
    expect(text).toBe("agent,'@x,y \nround,1,2\n'=A1,0.05,20\n");
    expect(warnings).toEqual([expect.stringContaining('"y "')]);
  });

  test('fairpyx gets nothing but valuations where that is enough, and a warning where it is not', async () => {
    const plain = await convert({ values: [['1/8', 2]] }, { to: 'fairpyx' });
    expect([JSON.parse(plain.text), plain.warnings]).toEqual([{ valuations: { a1: { g1: 0.125, g2: 2 } } }, []]);
    const { warnings } = await convert({ values: [['1/3']], delta: '1/2' }, { to: 'fairpyx' });
    expect(warnings).toEqual([expect.stringContaining('"delta"'), expect.stringContaining('1/3')]);
  });

  test('another model or δ has the same fair allocations', async () => {
    const fairByName = (instance) =>
      fairAllocations(instance)
        .map((owners) => String(owners.map((owner, item) => `${instance.items[item]}:${owner}`).sort()))
        .sort();
    const targets = fc.constantFrom({ toModel: 'cumulative' }, { toModel: 'future' }, { toDelta: '1/7' });
    await fc.assert(
      fc.asyncProperty(instances({ agents: [2, 3], items: [2, 4] }), targets, async (instance, target) => {
        const carried = instanceFromData((await convert(instanceToData(instance), target)).instance);
        expect(carried.model).toBe(target.toModel ?? 'future');
        expect(fairByName(carried)).toEqual(fairByName(instance));
      }),
      runs(40),
    );
  });

  test('refuses a δ whose powers could not be read back', async () => {
    await expect(convert({ values: [Array(2000).fill(1)] }, { toDelta: '1e-100' })).rejects.toThrow('limit');
  });

  test('LaTeX groups a batch, and sets names as text', async () => {
    const { text } = await convert({ agents: ['[A&B]'], batches: [1, 2], values: [[1, '1/3', 2]] }, { to: 'latex' });
    expect(text).toContain('Round & 1 & \\multicolumn{2}{c}{2} \\\\');
    expect(text).toContain('{[}A\\&B{]} & $1$ & $1/3$ & $2$ \\\\');
    expect(escapeLatex('\\input{x}\n^^5c 5%')).toBe(
      '\\textbackslash{}input\\{x\\} \\textasciicircum{}\\textasciicircum{}5c 5\\%',
    );
  });

  test('the command prints only the file, and takes --delta as the target of --to-model future', async () => {
    const run = await cli(['convert', casePath('eight-goods'), '--to-model', 'future', '--delta', '9/10']);
    expect([run.code, run.json.model, run.json.delta, run.json.items[0]]).toEqual([0, 'future', '9/10', 'g8']);
    expect(run.stderr).toMatch(/^Read 3 agents, 8 goods, 8 rounds, cumulative model/);
  });

  test('the command reads standard input under its flags, and takes the format from --out', async () => {
    const out = scratch().file('out.csv');
    const run = await cli(['convert', '-', '--missing', 'zero', '--out', out], { input: 'item,Ann\nx,\ny,2' });
    expect(run.stdout).toMatch(/^Read 1 agent/);
    expect(readFileSync(out, 'utf8')).toBe('agent,x,y\nround,1,2\nAnn,0,2\n');
  });
});

describe('generate', () => {
  const draw = async (options) =>
    (await generate({ agents: 2, batches: '4x500', seed: 1, ...options })).instance.values;
  const mean = (row) => row.reduce((total, value) => total + value) / row.length;
  const covariance = (left, right) => mean(left.map((value, item) => value * right[item])) - mean(left) * mean(right);
  const correlation = ([left, right]) =>
    covariance(left, right) / Math.sqrt(covariance(left, left) * covariance(right, right));

  test('each distribution has its defining property', async () => {
    const uniform = await draw({ maxValue: 4 });
    expect(new Set(uniform.flat())).toEqual(new Set([0, 1, 2, 3, 4]));
    expect(Math.abs(correlation(uniform))).toBeLessThan(0.1);
    expect(new Set((await draw({ distribution: 'binary' })).flat())).toEqual(new Set([0, 1]));
    // The shared draw has 4/5 of the variance.
    expect(correlation(await draw({ distribution: 'correlated' }))).toBeCloseTo(0.8, 1);
    const [days] = await draw({ distribution: 'identical-days' });
    expect(days.slice(4)).toEqual(days.slice(0, -4));
    expect(new Set(days).size).toBeGreaterThan(1);
    await expect(draw({ distribution: 'identical-days', batches: '1,2' })).rejects.toThrow('one size');
  });

  test('the printed seed replays the run, and another seed does not', async () => {
    const run = await cli(['generate', '--agents', '2', '--batches', '4x500']);
    const seed = Number(/seed (\d+)/.exec(run.stderr)[1]);
    expect(await draw({ seed })).toEqual(run.json.values);
    expect(await draw({ seed: seed + 1 })).not.toEqual(run.json.values);
  });
});

describe('writeAtomically', () => {
  test('replaces the target of a link, and leaves nothing else behind', async () => {
    const { folder, file } = scratch();
    symlinkSync(file('target', 'old and long'), file('link'));
    await writeAtomically(file('link'), 'new');
    expect(readFileSync(file('target'), 'utf8')).toBe('new');
    expect(readdirSync(folder).sort()).toEqual(['link', 'target']);
  });

  test('writes into a pipe without replacing it', async () => {
    const pipe = scratch().file('pipe');
    execFileSync('mkfifo', [pipe]);
    const text = 'x'.repeat(200_000);
    const [, received] = await Promise.all([writeAtomically(pipe, text), readText(pipe)]);
    expect([received === text, lstatSync(pipe).isFIFO()]).toEqual([true, true]);
  });

  test('names the file and the cause, but no temporary file', async () => {
    const path = scratch().file('absent/out');
    await expect(writeAtomically(path, '')).rejects.toMatchObject({
      message: `${path}: cannot be written (no such file or directory)`,
    });
  });
});
