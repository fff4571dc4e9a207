import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LinearSolver, not } from '../../src/smt/linear-solver.js';
import { finish } from '../../src/support/budget.js';
import { Random } from '../../src/support/random.js';
import { checkRefutation } from '../../src/verifier/core/linear.js';
import { runs } from '../support/arbitraries.js';

/** Adds random clauses until they are refuted. Each point is checked by evaluation, and the refutation by the verifier. */
function solveUntilRefuted(seed, sizes, ties, largest) {
  const random = new Random(seed);
  const below = (bound) => Math.floor(random.fraction() * bound);
  const solver = new LinearSolver(sizes, ties);
  const truth = new Map();
  const remember = (literal, holds) => {
    truth.set(literal, holds).set(not(literal), (point) => !holds(point));
  };
  for (let count = 0; count < 30; count++) {
    const block = below(sizes.length);
    const form = Array.from({ length: sizes[block] }, () => (BigInt(below(2001) - 1000) * 3n * largest) / 2000n);
    if (!ties && form.every((coefficient) => coefficient === 0n)) form[0] = 1n;
    const sum = (point) => form.reduce((total, coefficient, place) => total + coefficient * point[block][place], 0n);
    remember(solver.positive(block, form), (point) => sum(point) > 0n);
  }
  const some = (count) => Array.from({ length: count }, () => [...truth.keys()][below(truth.size)]);
  for (let count = 0; count < 10; count++) {
    const parts = some(below(4));
    const tests = parts.map((part) => truth.get(part));
    remember(solver.all(parts), (point) => tests.every((holds) => holds(point)));
  }
  const clauses = [];
  for (let point = finish(solver.solve()); point; point = finish(solver.solve())) {
    expect(point.flat().every((value) => value >= (ties ? 0n : 1n))).toBe(true);
    expect(clauses.every((clause) => clause.some((literal) => truth.get(literal)(point)))).toBe(true);
    clauses.push(some(3));
    solver.add(clauses.at(-1), clauses.at(-1));
  }
  const refutation = solver.refutation((clause, name) => ({ by: 'given', given: clause.map(name) }));
  const given = {
    keys: ['given'],
    check: (entry, clause) => void expect(new Set(clause)).toEqual(new Set(entry.given)),
  };
  finish(checkRefutation(JSON.parse(JSON.stringify(refutation)), { sizes, ties }, { given }, 'the proof'));
}

test.each([1n, 5n, 3000n, 10n ** 7n, 10n ** 30n])(
  'with coefficients near %s, every point satisfies the clauses and every refutation is verified',
  (largest) => {
    const sizes = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.nat(), sizes, fc.boolean(), (seed, given, ties) =>
      solveUntilRefuted(seed, given, ties, largest),
    );
    fc.assert(property, runs(25));
  },
);

test('a tie is a solution only where ties are allowed', () => {
  const solve = (ties) => {
    const solver = new LinearSolver([2], ties);
    solver.add([solver.positive(0, [1, 0])], 'x > 0');
    solver.add([not(solver.positive(0, [2, -3]))], '2x ≤ 3y');
    solver.add([not(solver.positive(0, [-2, 3]))], '2x ≥ 3y');
    return finish(solver.solve());
  };
  const [[x, y]] = solve(true);
  expect([x > 0n, 2n * x]).toEqual([true, 3n * y]);
  expect(solve(false)).toBeUndefined();
});
