import { type ChildProcess, fork } from 'node:child_process';
import { parseRational, type Rational, rational } from '../model/rational.js';
import { addressSpaceLimit } from '../support/address-space.js';
import type { Budget } from '../support/budget.js';
import { onCleanUp } from '../support/clean-up.js';
import { ensure, Undecided } from '../support/errors.js';
import { builtFile } from '../support/paths.js';

/** Without this flag, which costs some speed, WebAssembly reserves about 10 GB of address space. */
const SMALL_RESERVATION = '--disable-wasm-trap-handler';
const AMPLE_ADDRESS_SPACE_MB = 16_000;

function nodeFlags(): string[] {
  const isNeeded = addressSpaceLimit() < AMPLE_ADDRESS_SPACE_MB;
  return isNeeded && process.allowedNodeEnvironmentFlags.has(SMALL_RESERVATION) ? [SMALL_RESERVATION] : [];
}

/** Z3 prints nothing that we could read, so the cause is told from the circumstances. */
function causeOfExit(signal: string | null, started: boolean): string {
  const limit = addressSpaceLimit();
  if (started || limit >= AMPLE_ADDRESS_SPACE_MB) {
    return signal ? `it was ended by ${signal}` : 'most likely out of memory';
  }
  const need = nodeFlags().length > 0 ? 'about 4 GB' : 'about 12 GB, or 4 GB from Node 20.15 and 22.2 on';
  return `ulimit -v allows ${(limit / 1024).toFixed(1)} GB of address space, and to start it needs ${need}`;
}

/** A Z3 in a child process, which can be killed, and whose death costs nothing but the answer. */
class Solver {
  private readonly child: ChildProcess;
  private readonly ended: Promise<void>;
  private waiting?: { resolve(output: string): void; reject(error: Error): void };
  private failure?: Undecided;
  readonly ready: Promise<string>;

  constructor() {
    // Its own process group keeps a terminal's Ctrl-C for the parent, which then ends it in order.
    const detached = process.platform !== 'win32';
    this.child = fork(builtFile('z3/child.js'), {
      stdio: ['pipe', 'ignore', 'ignore', 'ipc'],
      execArgv: nodeFlags(),
      detached,
    });
    let started = false;
    this.child.on('message', (output: string) => {
      started = true;
      this.waiting?.resolve(output);
    });
    this.ended = new Promise((resolve) => {
      const fail = (cause: string): void => {
        this.failure ??= new Undecided(`Z3 stopped before it answered (${cause})`);
        this.waiting?.reject(this.failure);
        resolve();
      };
      this.child.on('exit', (_, signal) => fail(causeOfExit(signal, started)));
      this.child.on('error', (error) => fail(error.message));
    });
    this.ready = this.reply();
    this.ready.catch(() => {});
  }

  get alive(): boolean {
    return !this.failure;
  }

  private reply(): Promise<string> {
    return new Promise((resolve, reject) => {
      if (this.failure) reject(this.failure);
      this.waiting = { resolve, reject };
    });
  }

  evaluate(script: string): Promise<string> {
    const reply = this.reply();
    if (this.alive) this.child.send(script, () => {});
    return reply;
  }

  /** An idle solver must not keep the program running. */
  setBusy(busy: boolean): void {
    const handles = [this.child, this.child.channel, this.child.stdin] as (
      | { ref(): void; unref(): void }
      | null
      | undefined
    )[];
    for (const handle of handles) busy ? handle?.ref() : handle?.unref();
  }

  kill(reason: string): Promise<void> {
    this.failure ??= new Undecided(reason);
    this.setBusy(true);
    this.child.kill('SIGKILL');
    return this.ended;
  }
}

export class Z3Session {
  constructor(private readonly solver: Solver) {}

  /** Runs commands, and returns what they print. */
  async send(script: string): Promise<string> {
    const output = await this.solver.evaluate(script);
    if (/out of memory|max\. memory/.test(output)) throw new Undecided('Z3 ran out of memory');
    // Z3 carries on after an error, and may still say "sat".
    ensure(!/\(error|unsupported/.test(output), `Z3 accepts the script, but it said: ${output.slice(0, 300)}`);
    return output;
  }

  /** Whether the assertions can be satisfied. */
  async check(command = '(check-sat)'): Promise<boolean> {
    const answer = (await this.send(command)).trim();
    if (answer === 'unknown') throw new Undecided('Z3 gave up');
    ensure(answer === 'sat' || answer === 'unsat', `Z3 says sat or unsat, not ${answer.slice(0, 100)}`);
    return answer === 'sat';
  }

  /** The exact values of numeric terms in the latest model. */
  async values(terms: readonly string[]): Promise<Rational[]> {
    const [pairs] = parseExpressions(await this.send(`(get-value (${terms.join(' ')}))`));
    ensure(Array.isArray(pairs) && pairs.length === terms.length, 'Z3 gives one value for each term');
    return pairs.map((pair) => numberOf(pair[1]));
  }
}

type Expression = string | Expression[];

function parseExpressions(text: string): Expression[] {
  const open: Expression[][] = [[]];
  for (const [token] of text.matchAll(/[()]|[^\s()]+/g)) {
    if (token === '(') open.push([]);
    else {
      const finished = token === ')' ? (open.pop() as Expression[]) : token;
      open[open.length - 1].push(finished);
    }
  }
  return open[0];
}

function numberOf(expression: Expression): Rational {
  if (typeof expression === 'string') return parseRational(expression);
  const [operator, first, second] = expression;
  ensure(operator === '/' || (operator === '-' && second === undefined), 'Z3 gives a rational number');
  return operator === '/' ? numberOf(first).div(numberOf(second)) : rational(0).sub(numberOf(first));
}

// Starting Z3 takes about half a second, so a finished solver waits a moment for the next question.
const IDLE_MS = 1000;
let idle: { solver: Solver; timer: NodeJS.Timeout } | undefined;

/** Ends the waiting solver, if there is one. */
async function releaseZ3(): Promise<void> {
  await takeIdle()?.kill('it was released');
}

onCleanUp(releaseZ3);

function takeIdle(): Solver | undefined {
  const taken = idle;
  idle = undefined;
  clearTimeout(taken?.timer);
  return taken?.solver.alive ? taken.solver : undefined;
}

/** Lends `work` a fresh Z3. When the budget ends, Z3 is killed and `Undecided` is thrown. */
export async function withZ3<T>(budget: Budget, work: (z3: Z3Session) => Promise<T>): Promise<T> {
  await budget.pause();
  const solver = takeIdle() ?? new Solver();
  solver.setBusy(true);
  const stop = (): void => void solver.kill(budget.stopReason ?? 'interrupted');
  budget.signal.addEventListener('abort', stop);
  try {
    await solver.ready;
    const session = new Z3Session(solver);
    const result = await work(session);
    await session.send('(reset)');
    await releaseZ3();
    solver.setBusy(false);
    idle = { solver, timer: setTimeout(releaseZ3, IDLE_MS).unref() };
    return result;
  } catch (error) {
    await solver.kill('its work failed');
    throw error;
  } finally {
    budget.signal.removeEventListener('abort', stop);
  }
}
