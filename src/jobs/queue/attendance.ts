/** A worker is briefly without a batch between two, so only a longer wait means anything. */
const QUIET_MS = 3000;

/** Whether workers serve a run, judged by the batches that they hold: an idle one would take a waiting batch at once. */
export class Attendance {
  private readonly started: number;
  private lastServed?: number;
  private lastSeenElsewhere = Number.NEGATIVE_INFINITY;

  constructor(private readonly now: () => number = () => performance.now()) {
    this.started = now();
  }

  observe(servesThisRun: boolean, servesOtherRuns: boolean): void {
    if (servesThisRun) this.lastServed = this.now();
    if (servesOtherRuns) this.lastSeenElsewhere = this.now();
  }

  get state(): 'starting' | 'served' | 'busy elsewhere' | 'no worker' {
    const isRecent = (time: number): boolean => this.now() - time <= QUIET_MS;
    if (this.lastServed === undefined && isRecent(this.started)) return 'starting';
    if (this.lastServed !== undefined && isRecent(this.lastServed)) return 'served';
    return isRecent(this.lastSeenElsewhere) ? 'busy elsewhere' : 'no worker';
  }
}
