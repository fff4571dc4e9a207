/** The input or the options are at fault. The message names the file, the place and the cause. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A user's own algorithm is at fault, and not the data that it was run on. */
export class AlgorithmError extends InputError {}

/**
 * The question was left open: time or memory ran out, or the caller interrupted. Never a "no".
 * Its `cause`, if it has one, holds further keys of the answer.
 */
export class Undecided extends Error {
  override name = 'Undecided';
}

/** Guards a re-check. A failure is a fault in envyproof, and must never surface as a verdict. */
export function ensure(condition: unknown, expectation: string): asserts condition {
  if (!condition) throw new Error(`a self-check failed: ${expectation}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `read`, putting `place` in front of any complaint about the input. */
export function at<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
