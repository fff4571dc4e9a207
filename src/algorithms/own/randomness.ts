type Source = readonly [name: string, holder: object, key: string];

const generators = (): Source[] => [
  ['Math.random', Math, 'random'],
  ['crypto.getRandomValues', crypto, 'getRandomValues'],
  ['crypto.randomUUID', crypto, 'randomUUID'],
];

const clocks = (): Source[] => [
  ['the clock', Date, 'now'],
  ['the clock', Date.prototype, 'getTime'],
  ['the clock', Date.prototype, 'getMilliseconds'],
  ['the clock', performance, 'now'],
  ['the clock', process.hrtime, 'bigint'],
];

const watches = new Set<RandomnessWatch>();
/** Puts back each function that is replaced at the moment. */
const restorers = new Map<string, () => void>();

/** Notices when code draws a random number or reads the clock. No proof can cover what it would do another time. */
export class RandomnessWatch {
  private used?: string;

  /** Other code runs, and reads the clock, while a module is loading. */
  constructor(readonly during: 'loading' | 'a call') {
    watches.add(this);
    for (const [name, holder, key] of [...generators(), ...(during === 'a call' ? clocks() : [])]) {
      if (restorers.has(name + key)) continue;
      const original = Reflect.get(holder, key) as (...given: unknown[]) => unknown;
      restorers.set(name + key, () => Reflect.set(holder, key, original));
      // A module that keeps this function while it loads is noticed when it calls it later.
      Reflect.set(holder, key, function (this: unknown, ...given: unknown[]): unknown {
        for (const watch of watches) if (name !== 'the clock' || watch.during === 'a call') watch.used ??= name;
        return original.apply(this, given);
      });
    }
  }

  /** What was used, if anything. */
  stop(): string | undefined {
    watches.delete(this);
    if (watches.size === 0) {
      for (const restore of restorers.values()) restore();
      restorers.clear();
    }
    return this.used;
  }
}
