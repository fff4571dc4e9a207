import type { AnyInstanceData } from '../model/instance.js';
import { ensure } from '../support/errors.js';
import { bigSum, sum } from '../support/lists.js';
import type { BatchResult } from './batch.js';
import type { JobOutcome } from './job.js';
import { placeOf, type Shard, unitAt, WHOLE } from './shard.js';
import { isPaused, type Part, partsBelow, payloadsInOrder, type SplitUnit, shareDone } from './split-unit.js';

/** The places `from` to `to` − 1 in a shard's own order of units. */
export interface Stretch {
  from: number;
  to: number;
}

export interface Span extends Stretch {
  work: bigint;
}

/**
 * A shard keeps its work in up to about twice this many spans. Another shard's counterexample may fall inside one,
 * which then has to be counted again.
 */
const SHARD_SPANS = 2000;

/** The results of one shard of a job, in whatever order they arrive. Nothing beyond the lowest find is kept. */
export class CompletedUnits {
  /** In order, and disjoint. */
  spans: Span[] = [];
  payloads: JobOutcome['payloads'] = [];
  /** Units that are not done, but some of whose parts may be. */
  splitUnits: SplitUnit[] = [];
  find?: { unit: number; instance: AnyInstanceData };

  constructor(
    /** Of the whole job. */
    readonly units: number,
    readonly shard: Shard = WHOLE,
  ) {}

  /** How many of this shard's units the answer depends on. */
  get needed(): number {
    return placeOf(this.shard, this.find ? this.find.unit + 1 : this.units);
  }

  get done(): number {
    return sum(this.spans.map(({ from, to }) => to - from));
  }

  /** `done`, with a fraction for each unit that is split. */
  get progress(): number {
    return this.done + sum(this.splitUnits.map(shareDone));
  }

  get work(): bigint {
    return bigSum([...this.spans, ...this.splitUnits.filter(isPaused)].map(({ work }) => BigInt(work)));
  }

  get finished(): boolean {
    return this.done === this.needed;
  }

  /** What is needed, and neither done nor split. */
  gaps(): Stretch[] {
    const split = this.splitUnits.map(({ unit }) => placeOf(this.shard, unit)).map((from) => ({ from, to: from + 1 }));
    const begun = [...this.spans, ...split].sort((left, right) => left.from - right.from);
    const starts = [0, ...begun.map(({ to }) => to)];
    const ends = [...begun.map(({ from }) => from), this.needed];
    return starts.map((from, index) => ({ from, to: ends[index] })).filter(({ from, to }) => from < to);
  }

  /** Enters the results of the units from place `from` on. */
  add(from: number, { done, work, payloads, counterexample }: BatchResult): void {
    if (done === 0 || (this.find && from >= this.needed)) return;
    const to = from + done;
    const next = this.spans.findLastIndex((span) => span.from < to) + 1;
    ensure(to <= this.needed && (next === 0 || this.spans[next - 1].to <= from), 'each unit is counted once');
    this.spans.splice(next, 0, { from, to, work: BigInt(work) });
    for (const payload of payloads) this.payloads.push(payload);
    if (counterexample) {
      const unit = unitAt(this.shard, to - 1);
      this.forgetAfter(unit);
      this.find = { unit, instance: counterexample };
    }
    if (this.shard.count === 1) this.joinSpans(Number.POSITIVE_INFINITY);
    else if (this.spans.length > 2 * SHARD_SPANS) this.joinSpans((2 * this.done) / SHARD_SPANS);
  }

  addSplit(place: number, { work, parts }: NonNullable<BatchResult['split']>): void {
    if (place >= this.needed) return;
    this.splitUnits.push({ unit: unitAt(this.shard, place), work, open: partsBelow([], parts), payloads: [] });
    this.splitUnits.sort((left, right) => left.unit - right.unit);
  }

  /** Enters the result of one part. The unit is done with its last part, or with one that has a counterexample. */
  addPart(unit: number, part: Part, result: BatchResult): void {
    const splitUnit = this.splitUnits.find((each) => each.unit === unit);
    if (!splitUnit || (result.done === 0 && !result.split)) return;
    if (isPaused(splitUnit)) splitUnit.work = (result.split ?? result).work;
    const { open, work } = splitUnit;
    ensure(open.includes(part), 'each part is counted once');
    open.splice(open.indexOf(part), 1, ...(result.split ? partsBelow(part.route, result.split.parts) : []));
    for (const { payload } of result.payloads) splitUnit.payloads.push({ route: part.route, payload });
    if (open.length > 0 && !result.counterexample) return;
    this.splitUnits = this.splitUnits.filter((each) => each !== splitUnit);
    const payloads = splitUnit.payloads.length > 0 ? [{ unit, payload: payloadsInOrder(splitUnit) }] : [];
    this.add(placeOf(this.shard, unit), result.counterexample ? result : { ...result, work, payloads });
  }

  /** Drops all that lies beyond a unit. Returns the earlier places that were lost with it, for sharing a span. */
  forgetAfter(unit: number): Stretch[] {
    const end = placeOf(this.shard, unit + 1);
    const lost = this.spans.filter(({ from, to }) => from < end && end < to).map(({ from }) => ({ from, to: end }));
    const firstDropped = unitAt(this.shard, lost[0]?.from ?? end);
    this.spans = this.spans.filter(({ to }) => to <= end);
    this.payloads = this.payloads.filter((payload) => payload.unit < firstDropped);
    this.splitUnits = this.splitUnits.filter((each) => each.unit <= unit);
    if (this.find && this.find.unit > unit) this.find = undefined;
    return lost;
  }

  private joinSpans(longest: number): void {
    const joined: Span[] = [];
    for (const span of this.spans) {
      const last = joined.at(-1);
      if (last?.to === span.from && span.to - last.from <= longest) {
        last.to = span.to;
        last.work += span.work;
      } else joined.push(span);
    }
    this.spans = joined;
  }
}

export function lowestFind(parts: readonly CompletedUnits[]): CompletedUnits['find'] {
  return parts.flatMap(({ find }) => find ?? []).sort((left, right) => left.unit - right.unit)[0];
}

/**
 * The one place where results become an outcome. The parts are different shards of one job, and their finds have
 * been confirmed. `reason` is given if they do not settle the job.
 */
export function outcomeOf(parts: readonly CompletedUnits[], reason: string, recorded: boolean): JobOutcome {
  const [{ units, shard }] = parts;
  ensure(
    parts.every((part) => part.units === units && part.shard.count === shard.count) &&
      new Set(parts.map((part) => part.shard.index)).size === parts.length,
    'only different shards of one job are merged',
  );
  const merged = {
    recorded,
    units: sum(parts.map(({ done }) => done)),
    work: bigSum(parts.map(({ work }) => work)),
    payloads: parts.flatMap(({ payloads }) => payloads).sort((left, right) => left.unit - right.unit),
  };
  const find = lowestFind(parts);
  if (find) return { status: 'found', ...merged, counterexample: find.instance };
  const complete = parts.length === shard.count && merged.units === units;
  return complete ? { status: 'complete', ...merged } : { status: 'stopped', reason, ...merged };
}
