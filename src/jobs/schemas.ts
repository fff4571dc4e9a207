import { z } from 'zod';
import type { InstanceData } from '../model/instance.js';
import { nestsTooDeeply, TOO_DEEP } from '../support/limits.js';

// Pieces that checkpoints and queue messages share.

/** What is left open here is later copied to threads and written out, which deep nesting would crash. */
const isShallow = (data: unknown): boolean => !nestsTooDeeply(data);

export const natural = z.int().min(0);
export const decimal = z.string().regex(/^\d+$/);
/** The rest of a spec is validated when its job is planned. */
export const spec = z.looseObject({ kind: z.string() }).refine(isShallow, TOO_DEEP);
export const payloads = z.array(z.object({ unit: natural, payload: z.unknown() })).refine(isShallow, TOO_DEEP);
/** The rest of an instance is validated when it is confirmed. */
export const instance = z
  .custom<InstanceData>((data) => typeof data === 'object' && data !== null)
  .refine(isShallow, TOO_DEEP);
