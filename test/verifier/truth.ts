import Fraction from 'fraction.js';
import { instanceFromData } from '../../src/model/instance-data.js';
import * as brute from '../support/brute.js';

export const conceptOf = (definition) => ({ definitionFor: () => definition });
export const criterionOf = (entries) => ({
  requirements: entries.map(({ definition, factor, scope }) => ({
    notion: conceptOf(definition),
    factor: new Fraction(factor),
    scope,
  })),
});

/** Decides a statement about one instance by brute force, from a literal reading of its formulas. The proof is ignored. */
export function isTrue({ claim, fairness, instance: data, proof }) {
  const instance = instanceFromData({ ...data, note: undefined, source: undefined });
  if (!(fairness.assumed ?? []).every((definition) => brute.isInClass(instance, conceptOf(definition)))) return false;
  const fair = brute.fairAllocations(instance, criterionOf(fairness.requirements));
  const sign = instance.kind === 'chores' ? -1 : 1;
  const vector = (owners) => brute.utilities(instance, owners).map((utility) => utility.mul(sign));
  const all = () => brute.allAllocations(instance).map(vector);
  const someEfficient = (others = all()) =>
    fair.map(vector).some((u) => !others.some((v) => v.every((x, i) => x.gte(u[i])) && v.some((x, i) => x.gt(u[i]))));
  const join = { utilitarian: (a, b) => a.add(b), nash: (a, b) => a.mul(b), egalitarian: (a, b) => (a.lt(b) ? a : b) }[
    proof.welfare
  ];
  const best = (vectors) =>
    vectors
      .map((u) => u.reduce(join))
      .reduce((a, b) => (a.gt(b) ? a : b))
      .mul(sign);
  const alwaysEnds = (holds) => fair.length > 0 && fair.every((owners) => holds(brute.finalEnvy(instance, owners)));
  const noneAbove = () => {
    const [first, ...rest] = fairness.requirements;
    const alpha = new Fraction(first.factor);
    return [alpha.add([1n, 10n ** 150n]), alpha.add(1).div(2), 1].every(
      (factor) => brute.fairAllocations(instance, criterionOf([{ ...first, factor }, ...rest])).length === 0,
    );
  };
  return {
    'fair-allocation': () => fair.length > 0,
    'no-fair-allocation': () => fair.length === 0,
    'cycle-avoided': () => fair.some((owners) => !brute.endsInCycle(instance, owners)),
    'cycle-forced': () => fair.length > 0 && fair.every((owners) => brute.endsInCycle(instance, owners)),
    'everyone-envied': () => alwaysEnds((envy) => envy.every((_, j) => envy.some((row) => row[j]))),
    'everyone-envious': () => alwaysEnds((envy) => envy.every((row) => row.some(Boolean))),
    'best-alpha': () => fair.length > 0 && noneAbove(),
    'fair-and-efficient': () => someEfficient(),
    'no-fair-and-efficient': () => !someEfficient(),
    'best-welfare': () => best(fair.map(vector)).equals(proof.fair) && best(all()).equals(proof.overall),
    'implication-fails': () =>
      brute.fairAllocations(instance, criterionOf(fairness.given)).some((u) => !fair.some((v) => `${u}` === `${v}`)),
  }[claim]();
}
