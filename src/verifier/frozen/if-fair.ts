import type { Ending } from '../core/endings.js';
import { type Fields, fields, need, upTo } from '../core/input.js';
import { checkRefutation, type InputRule } from '../core/linear.js';
import { type Inequality, implies } from '../core/meanings.js';
import { placeOfCase, proofOf, provedByCases, type Reader } from '../core/theorem.js';
import { Unknowns } from './unknowns.js';

/**
 * "For all values, if some allocation is fair, then some allocation is good." Being fair can hinge on a tie or a zero,
 * so the values cannot be moved. Each case supposes that one allocation is fair and that none is good, and is refuted.
 * Renaming the agents changes nothing, so one case serves for each way to split the items into bundles.
 */
const ifFair =
  (ending: Ending): Reader =>
  (certificate) => {
    const shape = new Unknowns(certificate, ending);
    proofOf(certificate, ['cubes'], 'shape');
    const { words } = shape;
    const statement = `${words.forAll}, if some allocation is ${words.fair}, then some allocation is so${words.ending}.`;
    const fairIn = (given: unknown, place: string): number[] =>
      shape.readOwners(fields(given, place, ['fair', 'variables', 'steps']).fair, place);
    return provedByCases(statement, certificate, {
      key: 'cubes',
      *checkCover(cases) {
        const splits = new Set<string>();
        for (const [index, given] of cases.entries()) {
          const owners = fairIn(given, placeOfCase(this, index));
          splits.add(owners.map((owner) => owners.indexOf(owner)).join());
          yield;
        }
        const all = countSplits(shape);
        need(
          BigInt(splits.size) === all,
          'proof.cubes',
          `they cover ${splits.size} of the ${all} ways to split the items`,
        );
      },
      *checkCase(given, place) {
        const inputs = { fair: fairRule([...shape.failures(fairIn(given, place))]), allocation: shape.allocationRule };
        yield* checkRefutation(given as Fields, { sizes: shape.sizes, ties: true }, inputs, place);
      },
    });
  };

/** The rule for the supposition that none of these failures happens. */
function fairRule(failures: Inequality[][]): InputRule {
  return {
    keys: [],
    *check(_, clause, meanings, step) {
      need(clause.length === 1, step, 'this is not assumed');
      // If the clause were false, these strict inequalities would hold.
      const known = (meanings.partsOf(-clause[0]) ?? [-clause[0]])
        .filter((part) => part > 0)
        .map((part) => meanings.sideOf(part, step));
      for (const failure of failures) {
        if (failure.every((part) => known.some((each) => implies(each, part)))) return;
        yield;
      }
      need(false, step, "the case's allocation could be fair all the same");
    },
  };
}

/** A sum of Stirling numbers: entry k counts the splits into exactly k bundles. */
function countSplits({ agents, items }: Unknowns): bigint {
  let counts = upTo(agents + 1).map((k) => BigInt(k === 0));
  for (const _ of upTo(items)) counts = counts.map((count, k, old) => BigInt(k) * count + (old[k - 1] ?? 0n));
  return counts.reduce((sum, count) => sum + count);
}

export const IF_FAIR: Record<string, Reader> = {
  'acyclic-if-fair': ifFair('acyclic'),
  'unblocked-if-fair': ifFair('unblocked'),
};
