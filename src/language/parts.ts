// The number of parts of a partition. With 3/2 parts there would be no partition, and `all` would hold of nothing.

import { formatRational } from '../model/rational.js';
import { InputError } from '../support/errors.js';
import { type Quotient, toRational } from './quotient.js';
import { errorAt, type Source } from './source.js';
import type { Expression } from './tree.js';

/** Where each `partitions` was written. A tree that comes from a certificate has no places. */
export const placesOfPartitions = new WeakMap<Expression, { source: Source; offset: number }>();

/** `parts` is the number that was asked for, as text. */
export function refusalOfParts(partitions: Expression, parts: string): InputError {
  const advice = parts.startsWith('-')
    ? 'Leave this case out, as in size(S) = 0 or ...'
    : 'Round it with floor(...) or ceil(...)';
  const cause = `there is no partition into ${parts} parts: the number must be whole and not negative. ${advice}`;
  const place = placesOfPartitions.get(partitions);
  return place ? errorAt(place.source, place.offset, cause) : new InputError(cause);
}

export function wholeParts(partitions: Expression, parts: Quotient): number {
  if (parts.above >= 0n && parts.above % parts.below === 0n) return Number(parts.above / parts.below);
  throw refusalOfParts(partitions, formatRational(toRational(parts)));
}
