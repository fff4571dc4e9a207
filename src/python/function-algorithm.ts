// A Python function as the algorithm. It is given instances, and answers, as a program does.

import {
  countAnswer,
  faultOn,
  type Identity,
  type OwnAlgorithm,
  type RunsElsewhere,
  type Waiting,
} from '../algorithms/own/own-algorithm.js';
import { parseJson } from '../formats/json.js';
import { type AnyInstance, instanceToData } from '../model/instance.js';
import type { AllocationOrSchedule } from '../model/schedule.js';
import { outputFromData } from '../model/schedule-data.js';
import type { Declaration, Given } from '../options/declaration.js';
import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { keywordOf } from './keywords.js';
import { bundlesByName } from './lists.js';
import type { Call, Tagged } from './protocol.js';
import { taggedInstance } from './tagged.js';

/** Gives the outputs, as JSON, for at least the first of the instances. */
export type Ask = (instances: Tagged[]) => Promise<string[]>;

const INSTANCES_AT_ONCE = 100;
const KEYWORDS = ['algorithm', 'claim', 'program', 'module'];
/** These run a module on unknown values, which cannot be sent to Python. */
const FOR_ALL_VALUES = ['prove', 'threshold'];
const NEED_A_FILE = ['answerTimeout', 'checkpoint', 'shard', 'queue', 'program', 'module'];

function outputIn(instance: AnyInstance, json: string): AllocationOrSchedule | undefined {
  return json === 'null' ? undefined : outputFromData(instance, parseJson(bundlesByName(instance, json)));
}

class FunctionAlgorithm implements OwnAlgorithm {
  readonly answered = { allocations: 0, nulls: 0 };

  constructor(
    readonly identity: Identity,
    private readonly ask: Ask,
    private readonly waiting: Waiting,
  ) {}

  async allocate(instances: Iterable<AnyInstance>, budget: Budget): Promise<(AllocationOrSchedule | undefined)[]> {
    const all = [...instances];
    const outputs: (AllocationOrSchedule | undefined)[] = [];
    while (outputs.length < all.length) {
      await budget.pause();
      const next = all.slice(outputs.length, outputs.length + INSTANCES_AT_ONCE);
      const answers = await this.ask(next.map((instance) => taggedInstance(instanceToData(instance))));
      for (const [place, json] of answers.entries()) outputs.push(this.read(next[place], json));
    }
    return outputs;
  }

  async close(): Promise<void> {}

  private read(instance: AnyInstance, json: string): AllocationOrSchedule | undefined {
    try {
      const output = outputIn(instance, json);
      countAnswer(this, this.waiting, !output);
      return output;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw faultOn(this.identity, instance, `gave a bad answer: ${error.message}`, `It returned: ${json}`);
    }
  }
}

/** The value of the option `module` that stands for the function. */
export function moduleFor(
  { keyword, name }: NonNullable<Call['algorithm']>,
  { name: command, options }: Declaration,
  flags: Given,
  ask: Ask,
): RunsElsewhere {
  if (!KEYWORDS.includes(keyword) || !options.module)
    throw new InputError(`${command} does not take a function as ${keyword}`);
  if (FOR_ALL_VALUES.includes(command)) {
    throw new InputError(
      `${command} cannot follow a Python function over all values. exhaust and search take one, and ${command} takes a JavaScript module`,
    );
  }
  const excluded = [...NEED_A_FILE, 'claim', 'algorithm'].find((key) => flags[key] !== undefined);
  if (excluded) throw new InputError(`${keywordOf(excluded)} does not go with a Python function as the algorithm`);
  if (Number(flags.jobs ?? 1) !== 1) throw new InputError('a Python function runs in one thread, so jobs must be 1');
  const identity = { moduleName: name, moduleChecksum: `Python function ${name}` };
  const takeUp = (waiting: Waiting): OwnAlgorithm => new FunctionAlgorithm(identity, ask, waiting);
  return Object.assign(
    Object.defineProperty(() => null, 'name', { value: name }),
    { takeUp },
  );
}
