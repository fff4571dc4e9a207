// `prove` and `search` for every way to cut a number of items into batches.

import { evenCuts, everyCut, parseItems } from '../model/batch-shapes.js';
import { formatBatches } from '../model/shape.js';
import type { ProveResult } from '../prove/prove.js';
import { weakerBasis } from '../prove/threshold/table.js';
import type { SearchResult } from '../search/search.js';
import type { Budget } from '../support/budget.js';
import { ensure } from '../support/errors.js';
import { orUnknown } from '../support/verdict.js';

/** The first has one item a round. */
export function cutsOf(options: { items?: number; identicalBatches?: boolean }): IterableIterator<number[]> {
  const items = parseItems(options.items);
  return options.identicalBatches ? evenCuts(items).values() : everyCut(items);
}

const added = (left = '0', right = '0'): string => String(BigInt(left) + BigInt(right));
const withBatches = (batches: number[], reason?: string): string =>
  `${reason}, at the batches ${formatBatches(batches)}`;

/** Proves one shape after another, until one is not proved. The cases are counted over the shapes so far. */
export async function proveEveryShape<Proof extends { result: ProveResult }>(
  cuts: Iterable<number[]>,
  prove: (batches: number[]) => Promise<Proof>,
): Promise<Proof> {
  let soFar: Proof | undefined;
  for (const batches of cuts) {
    const proof = await prove(batches);
    const [before, { verdict, basis, vacuous, reason, cubes, cubesClosed }] = [soFar?.result, proof.result];
    const result = {
      ...proof.result,
      cubes: added(before?.cubes, cubes),
      cubesClosed: added(before?.cubesClosed, cubesClosed),
    };
    if (verdict === 'no') return { ...proof, result };
    if (verdict === 'unknown') return { ...proof, result: { ...result, reason: withBatches(batches, reason) } };
    ensure(basis, 'a proof has a basis');
    result.basis = weakerBasis(basis, before?.basis);
    if (vacuous && before && !before.vacuous) delete result.vacuous;
    soFar = { ...proof, result };
  }
  ensure(soFar, 'there is a way to cut the items');
  return soFar;
}

const SHORTEST_SEARCH_SECONDS = 0.25;

/**
 * A search may never end, so the shapes take turns. Each sweep has twice the time and twice the shapes of the last,
 * and gives the k-th of them a k-th of the time of the first.
 */
export async function searchEveryShape<Found extends { result: SearchResult }>(
  cuts: Iterator<number[]>,
  search: (batches: number[], budget: Budget) => Promise<Found>,
  budget: Budget,
): Promise<{ found?: Found; batches?: number[]; result: Partial<SearchResult> }> {
  let open: number[][] = [];
  const result: Partial<SearchResult> = {};
  for (let width = 1; ; width *= 2) {
    while (open.length < width) {
      const next = cuts.next();
      if (next.done) break;
      open.push(next.value);
    }
    if (open.length === 0) return { result: { ...result, verdict: 'no' } };
    for (const [place, batches] of [...open.entries()]) {
      const time = budget.limitedTo((SHORTEST_SEARCH_SECONDS * width) / (place + 1));
      const found = await orUnknown(() => search(batches, time));
      const { verdict, reason, evaluations, basis, howToCheck }: Partial<SearchResult> =
        'result' in found ? found.result : found;
      if (evaluations !== undefined) result.evaluations = added(result.evaluations, evaluations);
      if (verdict === 'yes') return { found: found as Found, batches, result };
      if (verdict === 'no') {
        open = open.filter((each) => each !== batches);
        if (result.basis !== 'recorded') Object.assign(result, { basis, howToCheck });
      } else if (budget.stopReason || !time.stopReason) {
        const why = budget.stopReason ?? withBatches(batches, reason);
        return { result: { verdict: 'unknown', reason: why, evaluations: result.evaluations } };
      }
    }
  }
}
