import type { Target } from '../../question/target.js';
import { describeShape } from './instance.js';
import { describeClaim, describeRestrictions } from './search.js';
import { type Terminal, wrap } from './terminal.js';

/** For `--items`, from the target of any one shape. With a seed, it is the heading of a search. */
export function everyShapeHeading(terminal: Terminal, target: Target, seed?: number, everyDelta = false): string[] {
  const shapes = describeShape(target.shape, everyDelta).replace(/\d+ rounds?/, 'every batch shape');
  const [claim, restrictions] = [describeClaim(target), describeRestrictions(target)];
  const heading =
    seed === undefined
      ? `Claim: ${claim}, for ${shapes}${restrictions}.`
      : `Searching ${shapes}, for a counterexample to ${claim}${restrictions}. Seed ${seed}.`;
  return wrap(terminal, heading);
}
