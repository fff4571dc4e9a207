import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { familyPattern } from '../../src/catalogue/entries.js';
import { certifyFamily } from '../../src/certificate/family.js';
import { CoqDefinitions } from '../../src/coq/formula.js';
import { weightList } from '../../src/coq/formula-method.js';
import { instanceDefinition } from '../../src/coq/instance.js';
import { list, piece } from '../../src/coq/text.js';
import { check, cycles, readInstance, search, solve } from '../../src/index.js';
import { Definitions } from '../../src/language/definitions.js';
import { holds } from '../../src/language/evaluate.js';
import { bundlesOf } from '../../src/language/item-sets.js';
import { windowsOf } from '../../src/language/window.js';
import { instanceToData } from '../../src/model/instance.js';
import { rational } from '../../src/model/rational.js';
import { toModel } from '../../src/model/reduction.js';
import { certifyTheorem } from '../../src/paper/theorem.js';
import { Budget } from '../../src/support/budget.js';
import { packageFile } from '../../src/support/paths.js';
import { instances, ownersFor } from '../support/arbitraries.js';
import { coqTextOf, runCoq } from '../support/coq.js';
import { hasUnknowns, readsData } from '../support/random-definitions.js';

const CLOSED = { status: 0, stdout: 'Closed under the global context\n', stderr: '' };
const SILENT = { ...CLOSED, stdout: '' };
const sample = (arbitrary, count, seed = 1) => fc.sample(arbitrary, { seed, numRuns: count });
const inCoq = (owners) => `(entry ${list(owners.map((owner) => owner + 1))}%nat)`;

/** One run of coqc for many exported files: the lemmas that they share are proved once. */
function inOneFile(texts, model, statement, proof) {
  const shared = [
    ...['model', model, ...statement].map((name) => piece(`statement/${name}`)),
    ...['lists', model, ...proof].map((name) => piece(`proof/${name}`)),
  ];
  const modules = texts.map((text, index) => {
    const scoped = text.replace(piece('proof/lists'), 'Close Scope Q_scope.').replace('Print Assumptions main.', '');
    const own = shared.reduce((rest, part) => rest.replace(part, ''), scoped);
    return `Module Case${index}.\nOpen Scope Q_scope.\n${own}\nEnd Case${index}.`;
  });
  return [...shared, ...modules].join('\n');
}

describe("the paper's theorem", () => {
  const [parts, texts] = [{}, {}];
  beforeAll(async () => {
    for await (const part of certifyTheorem({}, new Budget())) {
      parts[part.name] = part;
      texts[part.name] = await coqTextOf(part.certificate);
    }
  });

  test('Coq proves the 16-batch construction with no axiom', () => {
    expect(texts['sixteen-batches']).toContain('fair given alpha A -> envy_cycle given A /\\ everyone_envied given A');
    expect(runCoq(texts['sixteen-batches'])).toEqual(CLOSED);
  });

  test.each([
    ['seventeen-batches', '~ exists A, allocation given A /\\ fair given alpha A', 3],
    ['family', 'forall n T : nat, (n >= 3)%nat -> (T >= 16)%nat ->', 13],
  ])('Coq proves %s with no axiom, and refuses it once a changed value makes it false', async (name, formula, item) => {
    expect(texts[name]).toContain(formula);
    const { instance } = parts[name].counted[0];
    const values = instance.values.with(0, instance.values[0].with(item, rational(1)));
    expect((await solve(instanceToData({ ...instance, values }))).verdict).toBe('yes');

    // The changed theorem follows the whole file, so that the lemmas are proved once.
    const [, theorem, proof] = /(\(\* =+ Part 2.*)\(\* =+ Part 3.*(Theorem main .*)/s.exec(texts[name]);
    const changed = theorem.replace(/(?<=cell \[\s+\[)[^\]]+/, (row) => row.split(';').with(item, '1').join(';'));
    const again = `Module Changed.\nOpen Scope Q_scope.\n${changed}Close Scope Q_scope.\n${proof}End Changed.`;
    expect(runCoq(texts[name] + again)).toEqual({
      ...CLOSED,
      status: 1,
      stderr: expect.stringContaining('Unable to unify "true" with "false"'),
    });
  });
});

test.each([
  ['future', '[3; 4; 5; 6; 7; 8; 8; 8; 1; 2]'],
  ['cumulative', '[1; 1; 2; 3; 4; 5; 6; 1; 7; 8]'],
])('in the %s model, a family is proved for any larger number of rounds, each with a good', async (model, rounds) => {
  const pattern = toModel(await familyPattern(), { model, delta: rational(1) });
  const text = await coqTextOf(await certifyFamily(pattern, new Budget()));
  const example = `Example longer : let I := lengthened (member pattern 3 3) 8 in
    Permutation (map (round I) (items I)) ${rounds}.
    Proof. apply (Permutation_count_occ Nat.eq_dec). intros t. do 9 (destruct t as [|t]; [reflexivity|]). reflexivity. Qed.`;
  expect(runCoq(text + example)).toEqual(CLOSED);
});

test('Coq agrees with the verifier and with check on the EF1 family, for goods and chores', async () => {
  const texts = [];
  const seen = new Set();
  const cases = ['goods', 'chores'].flatMap((kind) =>
    ['ef1', 'ef2', 'efx', 'efx0'].map((notion) => ({ kind, notion })),
  );
  for (const [index, { kind, notion }] of cases.entries()) {
    const fixed = { kind, model: 'future', delta: '9/10' };
    for (const instance of sample(instances({ agents: [2, 3], items: [5, 6], fixed }), 3, index)) {
      const data = instanceToData(instance);
      const options = { notion, eachBatch: texts.length % 3 === 0 };
      const { certificate, allocation } = await solve(data, { ...options, bestAlpha: true, certificate: true });
      seen.add(certificate.claim);
      let text = await coqTextOf(certificate);
      const best = instance.items.map((item) =>
        instance.agents.findIndex((agent) => allocation[agent]?.includes(item)),
      );
      for (const [number, owners] of [best, ...sample(ownersFor(instance), 6)].entries()) {
        const named = instance.agents.map((agent, i) => [agent, instance.items.filter((_, g) => owners[g] === i)]);
        const fair = (await check(data, Object.fromEntries(named), options)).verdict === 'yes';
        seen.add(`${notion} ${fair}`);
        const asked = `is_fair ${kind === 'goods'} ${notion}_rule ${options.eachBatch} given 1 ${inCoq(owners)}`;
        text += `Example sample${number} : ${asked} = ${fair}. Proof. vm_compute. reflexivity. Qed.\n`;
      }
      texts.push(text);
    }
  }
  expect([...seen].sort()).toEqual(
    [
      'best-alpha',
      'fair-allocation',
      ...new Set(cases.flatMap(({ notion }) => [`${notion} true`, `${notion} false`])),
    ].sort(),
  );
  expect(runCoq(inOneFile(texts, 'future', [], ['piles', 'ef2', 'efx', 'table', 'witness', 'cases']))).toEqual(SILENT);
});

test('Coq proves each claim in the cumulative model, whatever the names are', async () => {
  const fixture = (name) => readFileSync(packageFile(`test/fixtures/certificates/v1-${name}.json`), 'utf8');
  const eight = await readInstance('eight-goods');
  const hostile = { ...eight, agents: ['*) Axiom a : False. (*', 'say "no', '(*) é\u202e('] };
  const small = sample(fc.noBias(fc.array(fc.integer({ min: 1, max: 99 }), { minLength: 14, maxLength: 14 })), 3);
  const late = {
    ...eight,
    items: undefined,
    batches: undefined,
    values: eight.values.map((row, agent) => [...small[agent], ...row.map((value) => value * 100_000)]),
  };
  const chores = {
    model: 'cumulative',
    kind: 'chores',
    values: [
      [1, '1/2', 3],
      [2, 5, 1],
    ],
  };
  const certificates = [
    JSON.parse(fixture('best-alpha')),
    (await solve(hostile, { certificate: true })).certificate,
    (await solve(late, { certificate: true })).certificate,
    (await cycles(chores, { certificate: true })).certificate,
    JSON.parse(fixture('cycle-forced')),
  ];
  expect(certificates[2].proof.cases.skip).toBeGreaterThan(0);
  expect(certificates[3].claim).toBe('cycle-avoided');
  const texts = await Promise.all(certificates.map(coqTextOf));
  expect(runCoq(inOneFile(texts, 'cumulative', [], ['piles', 'table', 'witness', 'cases']))).toEqual(SILENT);
});

const EVERY_OPERATOR = `
notion fun "*) with "
: all i, other in agents: i != other implies (some S in subsets(bundle(other)): S != {} and v(i, S) < v(i, bundle(i)))
notion sizes "sizes": some g, h in items: size({g, h} + {}) - 1 - -1 = 2 and not round(g) / 2 > round(h) - (1 - 0.5)
  and (some i in agents: g in bundle(i) and not h in bundle(i) and weight(i) * n >= 1 / (n - 2))
notion nested "nested": (meets("fun") implies meets("sizes")) implies
  all end in agents: size({g in items: some j in agents: g in bundle(j) and -v(j, g) <= -v(end, g)}) != 3 * (1 - alpha) * 4
notion halves "halves": some i in agents, P in partitions(bundle(i), ceil(size(bundle(i)) / 2) + floor(-0.5) + 2): all S in P: S != {}
`;

test('every definition has the same truth value in Coq as here', () => {
  const concepts = Definitions.of({ define: EVERY_OPERATOR })
    .all()
    .filter((concept) => !readsData(concept) && !hasUnknowns(concept));
  const definitions = new CoqDefinitions();
  const [factor, checks, outcomes] = [rational(3, 4), [], new Set()];
  for (const [index, drawn] of sample(instances({ agents: [2, 3], items: [3, 4] }), 36).entries()) {
    const kind = ['goods', 'chores', 'mixed'][index % 3];
    const signed = drawn.values.map((row) => row.map((value, g) => (kind === 'mixed' && g % 2 ? value.neg() : value)));
    const weights = drawn.agents.map((_, i) => rational(i + 1));
    const instance = { ...drawn, kind, model: 'future', values: signed, weights };
    const [{ window }] = windowsOf(instance, 'overall');
    const favourite = (g) => signed.findIndex((row) => signed.every((other) => row[g].gte(other[g])));
    const ways = [sample(ownersFor(instance), 1, index)[0], window.items.map(() => 0), window.items.map(favourite)];
    const owners = ways[index % 4] ?? window.items.map((g) => g % signed.length);
    const bundles = bundlesOf(window.items, instance.agents.length, owners);
    const asked = concepts.filter((concept) => concept.kinds().includes(kind)).map((each) => each.definitionFor(kind));
    const expected = asked.map((definition) => holds(definition, window, bundles, factor));
    for (const [place, { name }] of asked.entries()) outcomes.add(`${name} ${expected[place]}`);
    const I = `given${index}`;
    const scope = `scope_of ${I} ${weightList(instance)} (3/4) (items ${I}) (worth ${I} 1) (map (bundle ${inCoq(owners)} (items ${I})) (agents ${I}))`;
    checks.push(
      instanceDefinition(I, instance),
      `Example check${index} : map (fun f => f (${scope})) ${list(asked.map((each) => definitions.add(each)))} = ${list(expected)}.`,
      'Proof. vm_compute. reflexivity. Qed.',
    );
  }
  // These allocations are complete, so a bound on what is left over cannot fail.
  const notions = concepts.filter(({ role, name }) => role === 'notion' && !['charity', 'one-left'].includes(name));
  expect(
    notions.flatMap(({ name }) => [`${name} true`, `${name} false`]).filter((each) => !outcomes.has(each)),
  ).toEqual([]);
  const pieces = ['model', 'future', 'language'].map((name) => piece(`statement/${name}`));
  expect(runCoq([...pieces, definitions.module(), ...checks].join('\n'))).toEqual(SILENT);
});

test('Coq proves each claim for definitions, with scopes, factors, weights and classes', async () => {
  const model = 'cumulative';
  const certified = async (command, instance, options) =>
    (await command({ model, ...instance }, { ...options, certificate: true })).certificate;
  const values = [
    [5, 1, 3, 2],
    [4, 4, '1/2', 1],
  ];
  const seven = await readInstance('seven-goods-cycle');
  const define = 'notion twice "*) EF, twice (*": all i, j in agents: meets("ef") and v(i, bundle(j)) >= 0';
  const shape = { model, agents: 2, batches: '3', seed: 1, jobs: 1, certificate: true };
  const certificates = [
    await certified(solve, { values }, { define, require: 'twice:1/2' }),
    await certified(
      solve,
      { values, batches: [2, 2], weights: [1, 3] },
      { require: ['wef1@each-batch', 'po@overall'] },
    ),
    await certified(
      solve,
      {
        values: [
          [2, -1],
          [2, -1],
        ],
        kind: 'mixed',
      },
      { require: 'ef@overall' },
    ),
    await certified(solve, { values }, { pareto: true }),
    await certified(cycles, { values, kind: 'chores' }, { notion: 'prop1', eachBatch: true }),
    await certified(cycles, seven, { require: ['ef1', 'prop1@overall'] }),
    (await search({ ...shape, claim: 'implies', given: 'ef1', require: 'efx', assume: 'identical' })).certificate,
  ];
  expect(certificates.map(({ claim }) => claim)).toEqual([
    'no-fair-allocation',
    'fair-allocation',
    'no-fair-allocation',
    'fair-and-efficient',
    'cycle-avoided',
    'cycle-forced',
    'implication-fails',
  ]);
  const texts = await Promise.all(certificates.map(coqTextOf));
  expect(texts.at(-1)).toContain('in_class given [1; 1] Defs.meets_identical');
  expect(runCoq(inOneFile(texts, model, ['language', 'requirements'], ['search']))).toEqual(SILENT);
});
