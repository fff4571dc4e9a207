import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { play, prove, readInstance } from '../../src/index.js';
import { parseRational } from '../../src/model/rational.js';
import { runs } from '../support/arbitraries.js';
import { cli, scratch } from '../support/cli.js';
import { lasts, questions, STATE_NOTIONS } from '../support/item-types.js';

const OTHERS = ['mms', 'pmms', 'po', 'po'];
const ANY = {
  notions: {
    goods: [...STATE_NOTIONS.goods, ...OTHERS],
    chores: [...STATE_NOTIONS.chores, ...OTHERS],
    mixed: ['ef1', 'po', 'prop'],
  },
  scopes: ['every-round', 'every-round', 'every-round', 'each-batch', 'overall'],
};
const games = (options) =>
  fc
    .tuple(questions(options), fc.integer({ min: 2, max: 4 }), fc.constantFrom(0, 0, 1, 2))
    .map(([question, rounds, lookahead]) => ({ ...question, rounds, lookahead }));

test('three types of good defeat three agents in 7 rounds, and not in 6', async () => {
  const game = { types: await readInstance('three-types'), certificate: true };
  expect(await play({ ...game, rounds: 6 })).toMatchObject({
    verdict: 'yes',
    certificate: { claim: 'allocator-wins' },
  });
  for (const rounds of [7, 20, 'all']) {
    expect(await play({ ...game, rounds })).toMatchObject({
      verdict: 'no',
      losesIn: 7,
      certificate: { claim: 'adversary-wins' },
    });
  }
});

test('two agents with the values 1 and 5 can keep the factor 1/2 and no more, which takes 5 rounds to show', async () => {
  const game = { agents: 2, values: '1,5', certificate: true };
  expect(await play({ ...game, rounds: 'all', alpha: '501/1000' })).toMatchObject({ verdict: 'no', losesIn: 5 });
  for (const rounds of [5, 'all']) {
    const best = await play({ ...game, rounds, bestAlpha: true });
    expect(best).toMatchObject({
      verdict: 'no',
      alpha: '1/2',
      alphaForcedIn: 5,
      certificate: { claim: 'online-best-alpha' },
    });
  }
  expect(await play({ ...game, rounds: 5, alpha: '1/2', bestAlpha: true })).toMatchObject({
    verdict: 'yes',
    alpha: '1/2',
  });
});

test.each([
  ['finite states', {}],
  ['any requirement', ANY],
])('with %s, play equals a plain minimax, and either answer is certified', async (_, options) => {
  const verdicts = { yes: 0, no: 0 };
  await fc.assert(
    fc.asyncProperty(games(options), async (game) => {
      const { verdict, losesIn, certificate } = await play({ ...game, certificate: true });
      verdicts[verdict]++;
      expect(losesIn).toBe([1, 2, 3, 4].find((horizon) => horizon <= game.rounds && !lasts(game, horizon)));
      expect(certificate.claim).toBe(losesIn ? 'adversary-wins' : 'allocator-wins');
    }),
    runs(50),
  );
  expect(Math.min(verdicts.yes, verdicts.no)).toBeGreaterThan(5);
});

test('the best factor can be kept, and a slightly higher one cannot', async () => {
  const notions = ['ef1', 'efx', 'prop1', 'eq1', 'mms', 'ef'];
  const varied = games({ ...ANY, most: 2, notions: { goods: notions, chores: notions, mixed: ['ef1'] } }).filter(
    ({ types }) => types.kind !== 'mixed',
  );
  await fc.assert(
    fc.asyncProperty(varied, async (game) => {
      const { alpha, certificate } = await play({ ...game, bestAlpha: true, certificate: true });
      const at = (factor) =>
        lasts({ ...game, require: game.require.with(0, game.require[0].replace(/:.*@/, `:${factor}@`)) });
      if (alpha !== null && alpha !== '0') expect(at(alpha)).toBe(true);
      if (alpha !== '1')
        expect(
          at(
            parseRational(alpha ?? 0)
              .add(1, 10_000)
              .toFraction(),
          ),
        ).toBe(false);
      expect(certificate.claim).toBe({ null: 'adversary-wins', 1: 'allocator-wins' }[alpha] ?? 'online-best-alpha');
    }),
    runs(40),
  );
});

test('where no factor can be kept, the certificate and the tree show that, whichever factor was asked', async () => {
  const game = { agents: 2, values: '1', rounds: 1, require: ['ef:1/2', 'prop@overall'] };
  const { alpha, certificate, tree } = await play({ ...game, bestAlpha: true, certificate: true });
  expect(alpha).toBe(null);
  expect(certificate.statement).toContain('false within 1 round that the allocation is 0-"EF" at every round and');
  expect(tree[0].replies.map(({ fails }) => fails)).toEqual(Array(2).fill(expect.stringMatching(/^PROP fails/)));
});

test('a game without end agrees with its beginnings, and an online win is an offline one', async () => {
  const verdicts = { yes: 0, no: 0, unknown: 0 };
  await fc.assert(
    fc.asyncProperty(games({ most: 2 }), async (game) => {
      const {
        verdict,
        losesIn = Number.POSITIVE_INFINITY,
        positions,
      } = await play({ ...game, rounds: 'all', timeout: 1 });
      verdicts[verdict]++;
      if (verdict === 'unknown') return;
      expect(lasts({ ...game, rounds: 5 })).toBe(losesIn > 5);
      if (verdict === 'no') return;
      expect(positions).toBeDefined();
      expect(
        (await prove({ ...game, lookahead: undefined, claim: 'fair-exists', rounds: 'all', timeout: 1 })).verdict,
      ).not.toBe('no');
    }),
    runs(50),
  );
  expect(Math.min(verdicts.yes, verdicts.no)).toBeGreaterThan(5);
});

test('a definition that looks at rounds keeps histories apart that differ only in order', async () => {
  const define = 'notion turns "in turn": all i in agents, g, h in bundle(i): round(g) != round(h) + 1';
  const game = {
    types: {
      values: [
        [1, 3],
        [1, 3],
      ],
    },
    define,
    require: ['turns', 'ef1:1/2'],
  };
  for (const rounds of [3, 4, 5, 6]) {
    const { verdict, certificate } = await play({ ...game, rounds, certificate: true });
    expect([verdict === 'yes', certificate.version]).toEqual([lasts({ ...game, rounds }), 2]);
  }
});

test('values too long for states are played exactly', async () => {
  const game = {
    types: {
      values: [
        [1, '1e30', 1],
        [1, '1e30', '1e30'],
      ],
    },
    rounds: 4,
  };
  expect((await play(game)).verdict).toBe(lasts(game) ? 'yes' : 'no');
});

test.each([
  [{ model: 'future' }, /cumulative model/],
  [{ values: undefined, types: { delta: '1/2', batches: [1], values: [[1], [2]] } }, /has δ = 1\/2.*add --delta 1/],
  [{ delta: '1/2' }, /does not discount/],
  [{ rounds: 0 }, /from 1 to 500/],
  [{ lookahead: -1 }, /lookahead must be/],
  [{ rounds: 'all', require: 'mms' }, /mms is not available/],
  [{ require: 'po', bestAlpha: true }, /best factor/],
])('%j is refused', async (options, message) => {
  await expect(play({ agents: 2, values: '1,2', rounds: 3, ...options })).rejects.toThrow(message);
});

test("the tree is printed, drawn and written as LaTeX, and users' names stay text", async () => {
  const { file } = scratch();
  const types = file('types.json', {
    agents: ['<b>&', '\\x_%'],
    values: [
      [1, 3],
      [1, 3],
    ],
  });
  const files = ['--latex', file('tree.tex'), '--report', file('tree.html')];
  const { code, stdout } = await cli(['play', '--types', types, '--notion', 'efx', '--rounds', 'all', ...files]);
  expect(code).toBe(1);
  expect(stdout).toContain(
    [
      '  round 1 brings (1, 1)',
      '  ├─ to <b>&: round 2 brings (1, 1) [case 1]',
      '  │  ├─ to <b>&: EFX fails for \\x_% towards <b>& (0 against 2 - 1)',
      '  │  └─ to \\x_%: round 3 brings (3, 3)',
    ].join('\n'),
  );
  expect(stdout).toContain('└─ to \\x_%: as in case 1, with <b>& and \\x_% exchanged');
  const [page, latex] = ['tree.html', 'tree.tex'].map((name) => readFileSync(file(name), 'utf8'));
  expect(page).toContain('to &#60;b&#62;&#38;: round 2 brings (1, 1)');
  expect(latex).toContain('to \\textbackslash{}x\\_\\%: round 3 brings (3, 3)');
  expect(page + latex).not.toContain('<b>&');
});

test('with a requirement overall, nothing is claimed for a shorter game, which may be lost too', async () => {
  const game = (rounds) => cli(`play --agents 2 --values 0..4 --require ef1@overall --rounds ${rounds}`.split(' '));
  const [three, four] = await Promise.all([game(3), game(4)]);
  expect([three.code, four.code]).toEqual([1, 1]);
  expect(four.stdout).toContain('the adversary wins by round 4 of this game.');
  expect(four.stdout).not.toContain('no fewer');
});

test('a name that pdfLaTeX cannot set gets a warning', async () => {
  const { file } = scratch();
  const saidFor = async (name) => {
    const types = file('types.json', { agents: [name, 'Bo'], values: [[1], [1]] });
    const { stdout, stderr } = await cli([
      'play',
      '--types',
      types,
      '--rounds',
      '1',
      '--require',
      'ef',
      '--latex',
      file('t.tex'),
    ]);
    return stdout + stderr;
  };
  expect(await saidFor('α')).toContain('A name has the character "α"');
  expect(await saidFor('José')).not.toContain('LuaLaTeX');
});
