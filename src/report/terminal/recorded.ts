import { type Terminal, wrap } from './terminal.js';

/** Says that a result rests on work taken on trust, if it does. */
export function recordedLines(
  terminal: Terminal,
  { basis, howToCheck }: { basis?: string; howToCheck?: string },
): string[] {
  if (basis !== 'recorded') return [];
  const trust = 'This rests on work recorded by a checkpoint, a shard or a worker, which this run has not checked.';
  return wrap(terminal, `${trust} ${howToCheck}`);
}
