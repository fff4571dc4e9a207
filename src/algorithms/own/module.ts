import { Console } from 'node:console';
import { writeSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createContext, Script } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import type { AnyInstance } from '../../model/instance.js';
import type { AllocationOrSchedule } from '../../model/schedule.js';
import { type Budget, OUT_OF_TIME } from '../../support/budget.js';
import { AlgorithmError, InputError, messageOf, Undecided } from '../../support/errors.js';
import { shapeOf } from '../exact.js';
import type { Numbers } from './amount.js';
import { inputFor, knownNumbers } from './input.js';
import type { AllocationAlgorithm } from './interface.js';
import { outputOfModule } from './output.js';
import {
  changedSinceStart,
  countAnswer,
  describeIdentity,
  faultOn,
  type Identity,
  type OwnAlgorithm,
  unanswered,
  type Waiting,
} from './own-algorithm.js';
import { CHECKSUM_QUERY, placeInModule } from './place.js';
import { RandomnessWatch } from './randomness.js';
import { SideEffects } from './side-effects.js';
import { moduleSources } from './sources.js';

const SLICE_MS = 15;
/** Time to confirm a result that is already found, when the run's own is up. */
const LAST_WORD_MS = 300;
/** Time to end a child process that it was waiting for, before the call itself is ended. */
const TIDYING_MS = 100;

// A script's time limit also ends the functions that it calls, which is the only way to stop a loop in this thread.
const CALL = new Script('work()');
const context = createContext();

/** What a module logs must not mix with the answer, and is written at once, since its thread may be ended. */
const logOnStandardError = new Console(
  new Writable({
    write(chunk, _encoding, done) {
      try {
        writeSync(2, chunk);
      } catch {
        // A reader that is slow, or gone, costs only the log.
      }
      done();
    },
  }),
);

function refuseExit(): never {
  throw new Error('it called process.exit');
}

/** "TypeError: x is not a function (at picking.mjs:12:5)". */
function describeThrown(thrown: unknown): string {
  return thrown instanceof Error ? `${thrown.name}: ${thrown.message}${placeInModule(thrown)}` : String(thrown);
}

let functions = 0;

/** A user's function, run in this thread. */
export class ModuleAlgorithm implements OwnAlgorithm {
  readonly identity: Identity;
  readonly answered = { allocations: 0, nulls: 0 };
  /** What it draws on, besides its input, as far as that is known before it runs. */
  randomness?: string;
  private loaded?: Promise<AllocationAlgorithm>;
  private readonly checksum: string;
  private readonly effects = new SideEffects();

  constructor(
    private readonly source: string | AllocationAlgorithm,
    private readonly waiting: Waiting,
  ) {
    if (typeof source === 'function') {
      this.checksum = `function ${++functions}`;
      const moduleName = source.name && source.name !== 'module' ? source.name : 'your function';
      this.identity = { moduleName, moduleChecksum: this.checksum };
      this.loaded = Promise.resolve(source);
      return;
    }
    try {
      const { checksum, packages } = moduleSources(source);
      this.checksum = checksum;
      if (packages.some((name) => /^(node:)?crypto$/.test(name))) this.randomness = 'node:crypto';
    } catch (error) {
      throw new InputError(`${source}: the module cannot be read (${messageOf(error)})`);
    }
    this.identity = { moduleName: basename(source), moduleChecksum: this.checksum };
  }

  async allocate(instances: Iterable<AnyInstance>, budget: Budget): Promise<(AllocationOrSchedule | undefined)[]> {
    const algorithm = await this.load();
    const all = [...instances];
    const answers: (AllocationOrSchedule | undefined)[] = [];
    while (answers.length < all.length) {
      await budget.pause();
      const until = performance.now() + SLICE_MS;
      const current = (): AnyInstance => all[answers.length] ?? all[0];
      this.inTime(current, () => {
        do answers.push(this.call(algorithm, current(), knownNumbers(current())));
        while (answers.length < all.length && performance.now() < until);
      });
    }
    return answers;
  }

  async close(): Promise<void> {
    // A promise that its last call rejected is reported only now.
    await setImmediate();
    this.effects.endChildren();
    this.refuseLateError();
  }

  private refuseLateError(): void {
    const { lateError } = this.effects;
    if (!lateError) return;
    throw new AlgorithmError(
      `${describeIdentity(this.identity)} threw ${describeThrown(lateError.thrown)} in a promise or a timer. ` +
        'It must do all its work before it returns',
    );
  }

  load(): Promise<AllocationAlgorithm> {
    this.loaded ??= this.importFile(this.source as string);
    return this.loaded;
  }

  /** One call, on an instance's shape and with `numbers` for its values. */
  call<N>(
    algorithm: AllocationAlgorithm,
    instance: AnyInstance,
    numbers: Numbers<N>,
  ): AllocationOrSchedule | undefined {
    const shape = shapeOf(instance);
    let returned: unknown;
    try {
      returned = algorithm(inputFor(shape, numbers));
    } catch (error) {
      throw faultOn(this.identity, instance, `threw ${describeThrown(error)}`);
    }
    if (this.effects.waitedTooLong) throw new Error('it went on without the answer of a child process');
    countAnswer(this, this.waiting, returned === null);
    try {
      return outputOfModule(instance, returned);
    } catch (error) {
      throw faultOn(this.identity, instance, `gave a bad answer: ${messageOf(error)}`);
    }
  }

  /** Runs `work`, which calls the function on the `current` instance, and stops it if it does not end. */
  inTime<T>(current: () => AnyInstance, work: () => T): T {
    this.refuseLateError();
    const { seconds, deadline } = this.waiting;
    const left = Math.max(LAST_WORD_MS, deadline - Date.now());
    const timeout = Math.ceil(Math.min(seconds * 1000 + SLICE_MS, left, 2 ** 31));
    const [{ exit }, { console }] = [process, globalThis];
    if (typeof this.source === 'string') globalThis.console = logOnStandardError;
    [context.work, process.exit] = [work, refuseExit];
    try {
      const call = (): T => CALL.runInContext(context, { timeout: timeout + TIDYING_MS, displayErrors: false });
      const result = this.effects.during(call, Date.now() + timeout);
      if (!this.effects.waitedTooLong) return result;
    } catch (error) {
      const timedOut = (error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      if (!timedOut && !this.effects.waitedTooLong) throw error;
    } finally {
      [context.work, process.exit, globalThis.console] = [undefined, exit, console];
    }
    const stopReason = left < seconds * 1000 ? OUT_OF_TIME : undefined;
    throw unanswered(this.identity, this.waiting, current(), { seconds: timeout / 1000, stopReason });
  }

  private async importFile(path: string): Promise<AllocationAlgorithm> {
    if (moduleSources(path).checksum !== this.checksum) throw changedSinceStart(this.identity);
    const watch = new RandomnessWatch('loading');
    let exported: { default?: unknown };
    const { console } = globalThis;
    // In the library's own thread, the console is the caller's.
    if (!isMainThread) globalThis.console = logOnStandardError;
    try {
      // Node keeps a module under its address, so a file that has changed needs another one.
      const address = `${pathToFileURL(resolve(path))}${CHECKSUM_QUERY}${this.checksum}`;
      exported = await this.effects.during(() => import(address), this.waiting.deadline);
    } catch (error) {
      if (this.effects.waitedTooLong) throw new Undecided(OUT_OF_TIME);
      const advice = /Unexpected token 'export'|outside a module/.test(messageOf(error)) ? '; name the file .mjs' : '';
      throw new AlgorithmError(`${path}: the module cannot be loaded: ${describeThrown(error)}${advice}`);
    } finally {
      globalThis.console = console;
      const used = watch.stop();
      this.randomness ??= used;
    }
    if (typeof exported.default === 'function') return exported.default as AllocationAlgorithm;
    throw new AlgorithmError(`${path}: the module must export a function, as in: export default function (input) {`);
  }
}
