import { counted, safe } from '../../support/words.js';
import { type Terminal, verdictLine } from './terminal.js';

export function workerOpening(address: string, threads: number): string {
  return `Working for ${safe(address)} with ${counted(threads, 'thread')}. Ctrl-C leaves the queue.`;
}

export function workerLines(terminal: Terminal, { reason, units }: { reason: string; units: string }): string[] {
  const sentence = `${reason}. This worker did ${counted(units, 'unit')} of work; the answers are with the runs that sent them.`;
  return [verdictLine(terminal, 'unknown', sentence)];
}
