import { expect, test } from 'vitest';
import { proveKind } from '../../src/api/prove-shape.js';
import { runnerFor } from '../../src/jobs/options.js';
import { verifierFor } from '../../src/prove/general/statement.js';
import { UnitsFromDefinitions } from '../../src/prove/general/units.js';
import { jobOf, proveSpec } from '../../src/prove/prove.js';
import { parseTarget } from '../../src/question/target.js';
import { Budget, finish } from '../../src/support/budget.js';
import { judge } from '../verifier/mutants.js';

/** A short proof from definitions, whose cases are split as a long one's would be. */
async function proveInParts(question, mostWork) {
  const spec = proveSpec({ claim: 'fair-exists', agents: 2, model: 'cumulative', ...question }, true);
  const target = parseTarget(spec.target);
  const job = jobOf(spec, target, new UnitsFromDefinitions(target, spec, mostWork));
  return proveKind.conclude(spec, await runnerFor({ jobs: 1 })(job, new Budget()), new Budget());
}

test.each([
  [{ batches: '1x3', kind: 'mixed' }, 600],
  [{ batches: '4', claim: 'cycle-avoidable', require: 'sd-ef1' }, 3000],
  [{ agents: 3, batches: '3', claim: 'cycle-avoidable', require: 'prop' }, 1500],
])('%o is proved in parts, of which none can be left out or turned round', async (question, mostWork) => {
  const certificate = await (await proveInParts(question, mostWork)).certify();
  const { cases } = certificate.proof;
  const withCases = (changed) => judge({ ...certificate, proof: { ...certificate.proof, cases: changed } });
  expect(withCases(cases)).toBe(certificate.statement);
  const split = cases.findIndex(({ steps }) => steps.some(({ by }) => by === 'split'));
  expect(split).not.toBe(-1);
  expect(withCases(cases.toSpliced(split, 1)).message).toMatch(/lacks a branch/);
  const turned = cases.map(({ path, ...rest }) => ({
    ...rest,
    path: path?.map((branch) => ({ ...branch, holds: !branch.holds })),
  }));
  expect(withCases(turned).message).toMatch(/the path does not assume this/);
});

test('the parts of one case do not stand for another', () => {
  const verifier = verifierFor(parseTarget({ claim: 'implies', given: 'efx0', agents: 2, batches: '2' }), true);
  const branch = (agent, holds) => ({ agent, form: [1, -1, 0], holds });
  const whole = { owners: [1, 2], path: [branch(1, true)] };
  const parts = [true, false].map((holds) => ({ ...whole, path: [...whole.path, branch(2, holds)] }));
  finish(verifier.checkSplit(whole, parts));
  for (const other of [{ owners: [1, 1] }, { path: [branch(1, false)] }])
    expect(() => finish(verifier.checkSplit({ ...whole, ...other }, parts))).toThrow('belongs to another case');
});

test('a counterexample is found inside a part', async () => {
  const question = { claim: 'implies', given: 'ef1', require: 'mms:3/5', batches: '4' };
  const spec = proveSpec({ agents: 2, ...question }, false);
  const units = new UnitsFromDefinitions(parseTarget(spec.target), spec);
  const firstLikes = (holds) => ({ owners: [1, 2, 2, 1], path: [{ agent: 1, form: [1, 0, 0, 0, 0], holds }] });
  const { counterexample } = await units.run(0, new Budget(), firstLikes(false));
  expect(counterexample.values[0][0]).toBe(0);
  await expect(units.run(0, new Budget(), { path: [] })).rejects.toThrow('a recorded subcase is not valid');
});
