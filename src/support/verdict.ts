import { Undecided } from './errors.js';

export type Verdict = 'yes' | 'no' | 'unknown';

/** The answer when time or memory ran out, or the work was interrupted. */
export interface Unknown {
  verdict: 'unknown';
  reason: string;
}

export function yesIf(condition: boolean): 'yes' | 'no' {
  return condition ? 'yes' : 'no';
}

/** Why an error leaves the question open, or undefined if it is a real fault. */
export function undecidedReason(error: unknown): string | undefined {
  if (error instanceof Undecided) return error.message;
  const tooLarge =
    /Maximum (BigInt size|.* size exceeded)|maximum size|allocation failed|Invalid (string|typed array) length/;
  return error instanceof RangeError && tooLarge.test(error.message) && !error.message.includes('call stack')
    ? 'memory ran out'
    : undefined;
}

/** Turns a spent budget into the verdict "unknown". */
export async function orUnknown<T>(work: () => Promise<T>): Promise<T | Unknown> {
  try {
    return await work();
  } catch (error) {
    const reason = undecidedReason(error);
    if (reason === undefined) throw error;
    return { verdict: 'unknown', reason, ...(error instanceof Undecided && (error.cause as object | undefined)) };
  }
}
