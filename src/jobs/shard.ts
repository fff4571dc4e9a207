import { InputError } from '../support/errors.js';
import { quoted } from '../support/words.js';

/** Every `count`-th unit of a job. Neighbouring units cost alike, so dealing them out in turn evens the load. */
export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };
export const MOST_SHARDS = 1_000_000;

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(String(text).trim()) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InputError(
    `shard must be I/N with 1 ≤ I ≤ N ≤ ${MOST_SHARDS}, such as 1/8 to 8/8, not ${quoted(String(text))}`,
  );
}

export function formatShard({ index, count }: Shard): string {
  return `${index}/${count}`;
}

/** The shard's unit at this place in its own order, from 0. */
export function unitAt({ index, count }: Shard, place: number): number {
  return index - 1 + place * count;
}

/** How many of the shard's units come before `unit`. For a unit of its own, that is its place. */
export function placeOf({ index, count }: Shard, unit: number): number {
  return Math.max(0, Math.ceil((unit - index + 1) / count));
}
