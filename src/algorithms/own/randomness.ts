type Source = readonly [name: string, holder: object, key: string];

const generators = (): Source[] => [
  ['Math.random', Math, 'random'],
  ['crypto.getRandomValues', crypto, 'getRandomValues'],
  ['crypto.randomUUID', crypto, 'randomUUID'],
];

const clocks = (): Source[] => [
  ['the clock', Date, 'now'],
  ['the clock', globalThis, 'Date'],
  ['the clock', performance, 'now'],
  ['the clock', process.hrtime, 'bigint'],
  ['the clock', process, 'hrtime'],
  ['the clock', process, 'uptime'],
];

const watches = new Set<RandomnessWatch>();
/** For each stand-in that is in place, what puts its function back. */
const restorers = new Map<object, () => void>();

/** Notices when code draws a random number or reads the clock. No proof can cover what it would do another time. */
export class RandomnessWatch {
  private used?: string;

  /** Other code runs, and reads the clock, while a module is loading. */
  constructor(readonly during: 'loading' | 'a call') {
    watches.add(this);
    for (const [name, holder, key] of [...generators(), ...(during === 'a call' ? clocks() : [])]) {
      const original = Reflect.get(holder, key) as (...given: unknown[]) => unknown;
      if (restorers.has(original)) continue;
      const notice = (): void => {
        for (const watch of watches) if (name !== 'the clock' || watch.during === 'a call') watch.used ??= name;
      };
      // A module that keeps this function while it loads is noticed when it calls it later.
      const watched = new Proxy(original, {
        apply(...call) {
          notice();
          return Reflect.apply(...call);
        },
        construct(...call) {
          notice();
          return Reflect.construct(...call);
        },
      });
      restorers.set(watched, () => Reflect.set(holder, key, original));
      Reflect.set(holder, key, watched);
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
