import type { Progress } from '../support/budget.js';

/** One line on a terminal, rewritten as work goes on. Logs and pipes get nothing. */
export class ProgressLine {
  private shown = false;

  constructor(private readonly stream?: NodeJS.WriteStream) {}

  show(progress: Progress): void {
    if (!this.stream?.isTTY) return;
    this.stream.write(`\r${progressText(progress).slice(0, (this.stream.columns || 80) - 1)}\u001b[K`);
    this.shown = true;
  }

  clear(): void {
    if (this.shown) this.stream?.write('\r\u001b[K');
    this.shown = false;
  }
}

export function progressText({ message, fraction, secondsLeft }: Progress): string {
  const parts = fraction === undefined ? [] : [`${(fraction * 100).toFixed(1)}% of the work`];
  if (secondsLeft !== undefined && Number.isFinite(secondsLeft)) parts.push(`about ${duration(secondsLeft)} left`);
  return [...parts, message].join(', ');
}

function duration(seconds: number): string {
  if (seconds < 120) return `${Math.ceil(seconds)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${Math.round(seconds / 3600)} h` : `${Math.round(seconds / 86_400)} days`;
}
