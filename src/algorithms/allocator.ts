import type { AnyInstance } from '../model/instance.js';
import { type AllocationOrSchedule, countAdjustments } from '../model/schedule.js';
import type { Budget, Task } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import type { Algorithm } from './algorithm.js';
import { refusalOf, runExactly } from './exact.js';
import { flagsOf } from './own/named.js';
import { differentAnswers, instanceLine, nameOf, type OwnAlgorithm } from './own/own-algorithm.js';

/** Undefined for an instance outside the algorithm's domain. */
export type Output = AllocationOrSchedule | undefined;

export const adjustmentsIn = (instance: AnyInstance, output: Output): number =>
  output?.schedule ? countAdjustments(instance, output.schedule) : 0;

/** An algorithm that a claim can be about: a built-in one, or a user's own. */
export interface Allocator {
  name: string;
  builtIn?: Algorithm;
  own?: OwnAlgorithm;
  /** The flags that make `allocate` run it. */
  flags: object;
  /** Many at once, since a program answers a batch far faster than one instance at a time. */
  outputs(instances: Iterable<AnyInstance>, budget: Budget): Promise<Output[]>;
  /** For an instance that a verdict may rest on. A user's algorithm is held to the same answer each time. */
  output(instance: AnyInstance, budget: Budget): Promise<Output>;
}

export function builtInAllocator(algorithm: Algorithm): Allocator {
  function* run(instances: Iterable<AnyInstance>): Task<Output[]> {
    const outputs: Output[] = [];
    for (const instance of instances) {
      const refusal = refusalOf(algorithm, instance);
      if (refusal && instance.bundleValues) throw new InputError(refusal);
      outputs.push(refusal ? undefined : yield* runExactly(algorithm, instance));
      yield;
    }
    return outputs;
  }
  return {
    name: algorithm.name,
    builtIn: algorithm,
    flags: { algorithm: algorithm.name },
    outputs: (instances, budget) => budget.run(run(instances)),
    output: async (instance, budget) => (await budget.run(run([instance])))[0],
  };
}

const KEPT_OUTPUTS = 5_000;
const SMALL_INSTANCE = 200;
/** By the instance's JSON. An answer that is kept can still be shown when time is up, or the program has hung since. */
const keptOutputs = new WeakMap<OwnAlgorithm, Map<string, Output>>();

export function ownAllocator(own: OwnAlgorithm): Allocator {
  const kept = keptOutputs.get(own) ?? new Map<string, Output>();
  keptOutputs.set(own, kept);
  const outputs: Allocator['outputs'] = (instances, budget) => own.allocate(instances, budget);
  const output: Allocator['output'] = async (instance, budget) => {
    const key = instanceLine(instance);
    if (kept.has(key)) return kept.get(key);
    const [first, second] = await outputs([instance, instance], budget);
    if (JSON.stringify(first) !== JSON.stringify(second)) throw differentAnswers(own.identity, instance);
    if (kept.size >= (instance.items.length > SMALL_INSTANCE ? 1 : KEPT_OUTPUTS)) kept.clear();
    kept.set(key, first);
    return first;
  };
  return { name: nameOf(own.identity), own, flags: flagsOf(own.identity), outputs, output };
}
