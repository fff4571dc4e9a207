import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { type AnyInstance, rowsOf } from '../../model/instance.js';
import type { Rational } from '../../model/rational.js';
import type { AllocationOrSchedule } from '../../model/schedule.js';
import type { Budget } from '../../support/budget.js';
import { type AlgorithmError, InputError, Undecided } from '../../support/errors.js';
import { quoted, safe } from '../../support/words.js';
import { Child } from './child.js';
import {
  changedSinceStart,
  countAnswer,
  describeIdentity,
  faultOn,
  type Identity,
  instanceLine,
  type OwnAlgorithm,
  unanswered,
  type Waiting,
} from './own-algorithm.js';
import { programSources } from './sources.js';

/** Validates an allocation or a schedule in JSON as `check` reads it. */
export type AllocationReader = (instance: AnyInstance, json: string) => AllocationOrSchedule;

/** Instances are written in pieces of about this size, so that the program works while the next is put together. */
const PIECE_CHARACTERS = 16_000;
const KEPT_ANSWERS = 50_000;
const FLUSH = 'It must answer each line before it reads on, and flush its output. ';

const MANY_LINES = 32;
const GATHER_MS = 0.3;

/** Waking for each line costs both sides about as much as a quick program's own work. No timer is this short. */
function letLinesGather(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, GATHER_MS);
}

const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** A whole number that a reader could round is written as a fraction too. */
const valueOrText = ({ s, n, d }: Rational): number | string =>
  d === 1n && n <= LARGEST_SAFE ? (s < 0n ? -Number(n) : Number(n)) : `${s * n}/${d}`;

/** A program may read its input in any code page. */
const inAscii = (json: string): string =>
  json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

const sameList = <T>(left?: readonly T[], right?: readonly T[]): boolean =>
  left === right ||
  (left !== undefined && left.length === right?.length && left.every((entry, place) => entry === right[place]));

/** Writes instances and reads answers. Most instances differ from the last in their values alone, and answers repeat. */
class Lines {
  private readonly opening: string;
  private readonly answers = new Map<string, AllocationOrSchedule>();

  constructor(
    private readonly like: AnyInstance,
    private readonly read: AllocationReader,
  ) {
    this.opening = inAscii(
      instanceLine(like.bundleValues ? { ...like, bundleValues: [] } : { ...like, values: [] }),
    ).slice(0, -'[]}'.length);
  }

  suits(instance: AnyInstance): boolean {
    const { like } = this;
    return (
      sameList(like.agents, instance.agents) &&
      sameList(like.items, instance.items) &&
      sameList(like.batches, instance.batches) &&
      sameList(like.weights, instance.weights) &&
      like.data === instance.data &&
      !like.bundleValues === !instance.bundleValues &&
      like.model === instance.model &&
      like.kind === instance.kind &&
      (like.delta === instance.delta || like.delta.equals(instance.delta))
    );
  }

  lineOf(instance: AnyInstance): string {
    return `${this.opening}${JSON.stringify(rowsOf(instance).map((row) => row.map(valueOrText)))}}\n`;
  }

  outputIn(line: string): AllocationOrSchedule | undefined {
    const known = this.answers.get(line);
    if (known) return known;
    let data: unknown;
    try {
      // Trimming also drops the byte order mark that some runtimes begin with.
      data = JSON.parse(line.trim());
    } catch {
      throw new InputError('it is not JSON; print anything else on standard error');
    }
    if (data === null) return undefined;
    const output = this.read(this.like, line.trim());
    if (this.answers.size * (1 + line.length / 100) > KEPT_ANSWERS) this.answers.clear();
    this.answers.set(line, output);
    return output;
  }
}

interface Question {
  instance: AnyInstance;
  lines: Lines;
}

interface Sent {
  child: Child;
  questions: Question[];
}

/** A call of `allocate` that has not ended yet. */
interface Call {
  budget: Budget;
  sent: Promise<Sent>;
  answers: Promise<unknown>;
}

/** A user's program. It is started when it is first needed, and kept running. */
export class ProgramAlgorithm implements OwnAlgorithm {
  readonly identity: Identity;
  readonly answered = { allocations: 0, nulls: 0 };
  readonly assumption: string;
  private child?: Child;
  private latest?: Question;
  /** A unit that is left undecided is tried again, which should not take as long. */
  private hung?: { line: string; error: Undecided };
  private lastCall?: Call;
  /** Instances that were sent, and whose answers have not been taken. */
  private owed = 0;

  constructor(
    private readonly command: string,
    private readonly waiting: Waiting,
    private readonly read: AllocationReader,
  ) {
    const { files, ...checksums } = programSources(command);
    this.identity = { command, ...checksums };
    const seen =
      files.length > 0
        ? `only a change in ${safe(files.join(' or '))} can be noticed`
        : 'the command names no file in which a change could be noticed';
    this.assumption = `This assumes that ${describeIdentity(this.identity)} is the same as when the work was recorded: ${seen}.`;
  }

  /** Calls with one budget overlap, so that the program never waits for us. If one fails, so do those behind it. */
  allocate(instances: Iterable<AnyInstance>, budget: Budget): Promise<(AllocationOrSchedule | undefined)[]> {
    const ahead = this.lastCall?.budget === budget ? this.lastCall : undefined;
    const sent = (ahead?.sent ?? this.idle()).then(() => this.send(instances, budget));
    const answers = this.receive(sent, ahead?.answers, budget).finally(() => {
      if (this.lastCall?.sent === sent) this.lastCall = undefined;
    });
    this.lastCall = { budget, sent, answers };
    return answers;
  }

  /** A line too many would have put every later answer with the wrong instance, so it voids the run. */
  async close(): Promise<void> {
    await this.idle();
    const { child } = this;
    this.child = undefined;
    await child?.close();
    if (child) this.refuseSurplus(child);
  }

  private start(): Child {
    const { files: _, ...checksums } = programSources(this.command);
    if (!isDeepStrictEqual({ command: this.command, ...checksums }, this.identity))
      throw changedSinceStart(this.identity);
    return new Child(this.command);
  }

  private idle(): Promise<unknown> {
    return Promise.allSettled([this.lastCall?.answers]);
  }

  private async receive(
    sent: Promise<Sent>,
    ahead: Promise<unknown> | undefined,
    budget: Budget,
  ): Promise<(AllocationOrSchedule | undefined)[]> {
    await Promise.allSettled([ahead, sent]);
    try {
      await ahead;
      const { child, questions } = await sent;
      const answers = await this.collect(child, questions, budget);
      this.owed -= answers.length;
      if (this.owed === 0) this.refuseSurplus(child);
      for (const output of answers) countAnswer(this, this.waiting, !output);
      return answers;
    } catch (error) {
      // Time ran out before anything was sent, so the program can still be used.
      if (error instanceof Undecided && this.owed === 0) throw error;
      const { child } = this;
      [this.child, this.owed] = [undefined, 0];
      await child?.kill();
      throw error;
    }
  }

  private async send(instances: Iterable<AnyInstance>, budget: Budget): Promise<Sent> {
    await budget.pause();
    this.child ??= this.start();
    const { child } = this;
    if (this.owed === 0) this.refuseSurplus(child);
    const questions: Question[] = [];
    let piece = '';
    for (const instance of instances) {
      const lines = this.latest?.lines.suits(instance) ? this.latest.lines : new Lines(instance, this.read);
      this.latest = { instance, lines };
      questions.push(this.latest);
      const line = lines.lineOf(instance);
      if (line === this.hung?.line) throw this.hung.error;
      piece += line;
      this.owed++;
      if (piece.length < PIECE_CHARACTERS) continue;
      child.send(piece);
      piece = '';
      await setImmediate();
    }
    if (piece !== '') child.send(piece);
    return { child, questions };
  }

  private async collect(
    child: Child,
    questions: Question[],
    budget: Budget,
  ): Promise<(AllocationOrSchedule | undefined)[]> {
    const answers: (AllocationOrSchedule | undefined)[] = [];
    let trickling = false;
    while (answers.length < questions.length) {
      if (child.lines.length === 0) {
        if (trickling && this.owed - answers.length >= MANY_LINES) letLinesGather();
        await this.nextLine(child, questions[answers.length], budget);
        trickling = child.lines.length < MANY_LINES;
      }
      for (const line of child.lines.splice(0, questions.length - answers.length)) {
        const { instance, lines } = questions[answers.length];
        try {
          answers.push(lines.outputIn(line));
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          await child.close();
          throw this.fault(child, instance, `gave a bad answer: ${error.message}`, line);
        }
      }
    }
    return answers;
  }

  private async nextLine(child: Child, { instance, lines }: Question, budget: Budget): Promise<void> {
    const started = performance.now();
    const settled = (): boolean => child.lines.length > 0 || child.ending !== undefined;
    if (!settled() && !budget.signal.aborted) {
      await new Promise<void>((resolve) => {
        const stop = (): void => {
          clearTimeout(timer);
          budget.signal.removeEventListener('abort', stop);
          child.onNews = undefined;
          resolve();
        };
        // Output that arrived while this thread was busy is read before the program is given up.
        const timer = setTimeout(() => setImmediate().then(stop), Math.min(this.waiting.seconds * 1000, 2 ** 31 - 1));
        budget.signal.addEventListener('abort', stop);
        child.onNews = () => settled() && stop();
      });
    }
    if (child.lines.length > 0) return;
    if (child.ending !== undefined) throw this.fault(child, instance, `${child.ending} before it answered`);
    const { stopReason } = budget;
    const seconds = (performance.now() - started) / 1000;
    const error = unanswered(this.identity, this.waiting, instance, { seconds, stopReason, advice: FLUSH });
    if (stopReason === undefined) this.hung = { line: lines.lineOf(instance), error };
    throw error;
  }

  private refuseSurplus(child: Child): void {
    const line = child.lines.find((each) => each.trim() !== '');
    if (line === undefined || !this.latest) return;
    throw this.fault(child, this.latest.instance, 'printed more lines than it was sent instances', line);
  }

  private fault({ lastWords }: Child, instance: AnyInstance, fault: string, line?: string): AlgorithmError {
    const answer = line === undefined ? [] : [`It printed: ${line.length > 500 || !line.trim() ? quoted(line) : line}`];
    const errors =
      lastWords.length > 0 ? ['The end of its standard error:', ...lastWords.map((each) => `  ${each}`)] : [];
    return faultOn(this.identity, instance, fault, ...answer, ...errors);
  }
}
