/** Calls `listener` when the signal fires, or now if it has. Returns a function that withdraws it. */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  if (signal.aborted) listener();
  else signal.addEventListener('abort', listener, { once: true });
  return () => signal.removeEventListener('abort', listener);
}

/** The value of `work`, or undefined if the signal fires first. */
export function unlessAborted<T>(signal: AbortSignal, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const withdraw = onAbort(signal, () => resolve(undefined));
    work.then(resolve, reject).finally(withdraw);
  });
}

/** Waits for `work` to end in any way, but only so long. For tidying up, which must not hold back an answer. */
export function waitAtMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      resolve();
    };
    const timer = setTimeout(end, milliseconds);
    work.then(end, end);
  });
}
