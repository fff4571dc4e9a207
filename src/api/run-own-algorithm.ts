// The one place where a user's code is taken up: from options, and never from a spec.

import { randomUUID } from 'node:crypto';
import { BroadcastChannel, getEnvironmentData, receiveMessageOnPort, setEnvironmentData } from 'node:worker_threads';
import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import { LIMITS } from '../algorithms/own/limits.js';
import { type Named, whileNamed } from '../algorithms/own/named.js';
import {
  DEPEND_ON_THE_INSTANCE,
  describeIdentity,
  runsElsewhere,
  type Waiting,
} from '../algorithms/own/own-algorithm.js';
import type { AllocationReader } from '../algorithms/own/program.js';
import { FalseFind } from '../jobs/dispatcher.js';
import type { JobOptions } from '../jobs/options.js';
import type { Budget } from '../support/budget.js';
import { onCleanUp } from '../support/clean-up.js';
import { AlgorithmError, InputError, Undecided } from '../support/errors.js';
import { quoted } from '../support/words.js';

type Unanswered = Parameters<Waiting['onUnanswered']>[0];

/** What a thread tells the one that gives the verdict. */
type Report = Unanswered | 'answered null';

/** All that another thread needs to run the same algorithm. */
interface Source extends Pick<OwnAlgorithmOptions, 'program' | 'module'>, Pick<Waiting, 'seconds' | 'deadline'> {
  /** Where every thread sends its reports. */
  channel: string;
}

const THREAD_DATA = 'envyproof: algorithms named by the caller';
const inUse = new Set<Source>();

/** New threads are handed a copy of this, by Node. */
function tellThreads(): void {
  const sources = [...inUse].filter(({ module }) => typeof module !== 'function');
  setEnvironmentData(THREAD_DATA, sources);
}

function send(channel: string, report: Report): void {
  const sender = new BroadcastChannel(channel);
  sender.postMessage(report);
  sender.close();
}

/** Hears the reports of all threads. Each is sent before the result that it is about. */
class Reports {
  private readonly channel: BroadcastChannel;
  private readonly heard: { unanswered?: Unanswered; anyNull?: boolean } = {};

  constructor(name: string) {
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = (event) => this.hear((event as { data: Report }).data);
  }

  soFar(): Readonly<Reports['heard']> {
    const next = (): Report | undefined => receiveMessageOnPort(this.channel as never)?.message;
    for (let report = next(); report; report = next()) this.hear(report);
    return this.heard;
  }

  close(): void {
    this.channel.close();
  }

  private hear(report: Report): void {
    if (report === 'answered null') this.heard.anyNull = true;
    else this.heard.unanswered ??= report;
  }
}

async function takeUp({ program, module, channel, ...limits }: Source): Promise<Named> {
  const waiting: Waiting = {
    ...limits,
    onUnanswered: (unanswered) => send(channel, unanswered),
    onFirstNull: () => send(channel, 'answered null'),
  };
  if (runsElsewhere(module)) return { algorithm: module.takeUp(waiting) };
  if (module !== undefined) {
    const { ModuleAlgorithm } = await import('../algorithms/own/module.js');
    return { algorithm: new ModuleAlgorithm(module, waiting), path: typeof module === 'string' ? module : undefined };
  }
  const { ProgramAlgorithm } = await import('../algorithms/own/program.js');
  const { outputFromData } = await import('../model/schedule-data.js');
  const { parseJson } = await import('../formats/json.js');
  const read: AllocationReader = (instance, json) => outputFromData(instance, parseJson(json));
  return { algorithm: new ProgramAlgorithm(program as string, waiting, read) };
}

function sourceOf({ program, module, answerTimeout }: OwnAlgorithmOptions, budget: Budget): Source {
  if (program !== undefined && module !== undefined) throw new InputError('give --program or --module, not both');
  const isText = (given: unknown): boolean => typeof given === 'string' && given.trim() !== '' && !given.includes('\0');
  if (program !== undefined && !isText(program)) throw new InputError('program must be a shell command');
  if (module !== undefined && !isText(module) && typeof module !== 'function') {
    throw new InputError('module must be the name of a file, or a function');
  }
  const seconds = Number(answerTimeout ?? LIMITS.answerSeconds);
  if (!(seconds > 0)) {
    throw new InputError(`--answer-timeout must be a number of seconds above 0, not ${quoted(String(answerTimeout))}`);
  }
  return { program, module, seconds, deadline: Date.now() + budget.secondsLeft * 1000, channel: randomUUID() };
}

/** A function lives in this thread alone, and nothing can tell later whether it is still the same. */
function forFunction({ jobs = 1, checkpoint, queue }: JobOptions): JobOptions {
  if (Number(jobs) === 1 && checkpoint === undefined && queue === undefined) return { jobs: 1 };
  throw new InputError('threads, checkpoints and queues need the module as a file, not as a function');
}

export async function runOwnAlgorithm<Options extends JobOptions, Answer extends { result: { verdict: string } }>(
  given: OwnAlgorithmOptions,
  options: Options,
  budget: Budget,
  work: (options: Options) => Promise<Answer>,
): Promise<Answer> {
  const source = sourceOf(given, budget);
  const jobOptions = typeof given.module === 'function' && forFunction(options);
  const named = await takeUp(source);
  const { identity } = named.algorithm;
  const reports = new Reports(source.channel);
  inUse.add(source);
  tellThreads();
  try {
    const answer = await whileNamed([named], () => work({ ...options, ...jobOptions, own: identity }));
    await named.algorithm.close();
    const { allocations, nulls } = named.algorithm.answered;
    const { unanswered: open, anyNull } = reports.soFar();
    if (anyNull && answer.result.verdict !== 'no' && !('instance' in answer.result)) {
      const which = allocations === 0 && nulls > 0 ? 'every instance that it was asked about here' : 'some instances';
      options.onWarning?.(`The algorithm answered null for ${which}, and the claim says nothing about those.`);
    }
    const { assumption } = named.algorithm;
    if (assumption && (answer.result as { basis?: string }).basis === 'recorded') options.onWarning?.(assumption);
    if (answer.result.verdict === 'unknown') return { ...answer, result: { ...answer.result, ...open } };
    if (open) options.onWarning?.(`The answer stands, but some work was cut short: ${open.reason}`);
    return answer;
  } catch (error) {
    await named.algorithm.close().catch(() => {});
    if (error instanceof FalseFind) {
      throw new AlgorithmError(`${describeIdentity(identity)} failed once, and not again\n${DEPEND_ON_THE_INSTANCE}`);
    }
    const cause = error instanceof Undecided ? reports.soFar().unanswered : undefined;
    throw cause ? new Undecided(cause.reason, { cause: { instance: cause.instance } }) : error;
  } finally {
    reports.close();
    inUse.delete(source);
    tellThreads();
  }
}

let inherited: Promise<Named[]> | undefined;

/** In a thread of a pool: runs `work` with the algorithms that the thread's starter had named. */
export async function withInheritedAlgorithms<T>(work: () => Promise<T>): Promise<T> {
  inherited ??= Promise.all(((getEnvironmentData(THREAD_DATA) ?? []) as Source[]).map(takeUp)).then((all) => {
    for (const { algorithm } of all) onCleanUp(() => algorithm.close());
    return all;
  });
  const all = await inherited;
  return all.length === 0 ? work() : whileNamed(all, work);
}
