import { z } from 'zod';
import type { Batch, BatchResult } from '../batch.js';
import * as schemas from '../schemas.js';

// Each BullMQ job is one batch. Its name, id, `version` and `run` must mean the same in every release, since they
// are how different releases recognise each other.

export const QUEUE_NAME = 'envyproof';

/** This key exists while the run's command is alive. Workers drop the batches of any other run. */
export function pulseKey(run: string): string {
  return `envyproof:run:${run}`;
}

export function jobId(run: string, serial: number): string {
  return `${run}-${serial}`;
}

export function runOf(id: string): string | undefined {
  return /^([\da-f-]{36})-\d+$/.exec(id)?.[1];
}

const { natural } = schemas;
const version = z.string().regex(/^[\w.+-]{1,64}$/);

export const envelope = z.object({ version, run: z.uuid() });

export const order = envelope.extend({
  spec: schemas.spec,
  batch: z.object({
    first: natural,
    step: z.int().min(1),
    count: z.int().min(1),
    seconds: z.number().positive(),
    part: z.unknown().optional(),
  }),
});
export type Order = z.infer<typeof order>;

/** A worker that did not run the batch sends no result. */
export const reply = z.object({ version, result: z.unknown().optional(), declined: z.boolean().optional() });
export type Reply = z.infer<typeof reply>;

const result = z.object({
  done: natural,
  work: schemas.decimal,
  payloads: schemas.payloads,
  counterexample: schemas.instance.optional(),
  split: z.object({ work: schemas.decimal, parts: z.array(z.unknown()).min(1) }).optional(),
  seconds: z.number().min(0),
});

/** The result, if it is well-formed and speaks of this batch's units only. */
export function resultOf(data: unknown, { first, step, count }: Batch): BatchResult | undefined {
  const parsed = result.safeParse(data).data;
  if (!parsed || parsed.done > count || (parsed.done === 0 && parsed.counterexample)) return undefined;
  if (parsed.split && (parsed.done === count || parsed.counterexample)) return undefined;
  const offsets = parsed.payloads.map(({ unit }) => (unit - first) / step);
  const belong = offsets.every(
    (offset, index) => Number.isInteger(offset) && offset > (offsets[index - 1] ?? -1) && offset < parsed.done,
  );
  return belong ? parsed : undefined;
}
