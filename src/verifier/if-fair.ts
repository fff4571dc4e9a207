import { type Fields, fields, list, need, upTo } from './input.js';
import { checkRefutation, type InputRule } from './linear.js';
import { type Inequality, implies } from './meanings.js';
import { proofOf, type Reader } from './theorem.js';
import { type Ending, Unknowns } from './unknowns.js';

/**
 * "For all values, if some allocation is fair, then some allocation is good." Being fair can hinge on a tie or a zero,
 * so the values cannot be moved. Each cube supposes that one allocation is fair and that none is good, and is refuted.
 * Renaming the agents changes nothing, so one cube serves for each way to split the items into bundles.
 */
const ifFair =
  (ending: Ending): Reader =>
  (certificate) => {
    const shape = new Unknowns(certificate, ending);
    const proof = proofOf(certificate, ['cubes'], 'shape');
    const { words } = shape;
    return {
      statement: `${words.forAll}, if some allocation is ${words.fair}, then some allocation is so${words.ending}.`,
      *check() {
        const cubes = list(proof.cubes, 'proof.cubes').map((given, index) => {
          const place = `proof.cubes, cube ${index + 1}`;
          const cube: Fields = fields(given, place, ['fair', 'variables', 'steps']);
          return { place, cube, owners: shape.readOwners(cube.fair, place) };
        });
        const splits = new Set(cubes.map(({ owners }) => owners.map((owner) => owners.indexOf(owner)).join()));
        const all = countSplits(shape);
        need(
          BigInt(splits.size) === all,
          'proof.cubes',
          `they cover ${splits.size} of the ${all} ways to split the items`,
        );
        for (const { place, cube, owners } of cubes) {
          const inputs = { fair: fairRule([...shape.failures(owners)]), allocation: shape.allocationRule };
          yield* checkRefutation(cube, { sizes: shape.sizes, ties: true }, inputs, place);
        }
      },
    };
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
      need(false, step, "the cube's allocation could be fair all the same");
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
