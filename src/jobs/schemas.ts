import { z } from 'zod';
import type { AnyInstanceData } from '../model/instance.js';

// Pieces that checkpoints and queue messages share.

export const natural = z.int().min(0);
export const decimal = z.string().regex(/^\d+$/);
/** The rest of a spec is validated when its job is planned. */
export const spec = z.looseObject({ kind: z.string() });
export const payloads = z.array(z.object({ unit: natural, payload: z.unknown() }));
/** The rest of an instance is validated when it is confirmed. */
export const instance = z.custom<AnyInstanceData>((data) => typeof data === 'object' && data !== null);
