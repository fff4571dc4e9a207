import { entryInstance, familyPattern } from '../catalogue/entries.js';
import type { Certificate } from '../certificate/certificate.js';
import { certifyFamily } from '../certificate/family.js';
import { Certifier } from '../certificate/one-instance.js';
import { PLAIN_EF1 } from '../language/criterion.js';
import type { Owners } from '../model/allocation.js';
import { cutOff, memberOf, smallestMember } from '../model/family.js';
import type { Instance } from '../model/instance.js';
import { type NumberData, ONE, parseFactor, type Rational, rational } from '../model/rational.js';
import { reduce, toModel } from '../model/reduction.js';
import { EF1_RULE } from '../model/removal-rule.js';
import { findFair } from '../solve/decide.js';
import { firstWindows } from '../solve/explain.js';
import { countSurvivors } from '../solve/native/count.js';
import type { Budget } from '../support/budget.js';
import { ensure, Undecided } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { bigMax, range } from '../support/lists.js';
import { wholeNumber } from '../support/words.js';

export interface TheoremOptions {
  /** A number for one concrete instance, or `all` for every n ≥ 3. */
  agents?: number | string;
  rounds?: number | string;
  delta?: NumberData;
}

/** One certified step of the impossibility. */
export interface Part {
  /** Also the stem of its files' names. */
  name: string;
  kind: 'construction' | 'blocked' | 'family' | 'member';
  /** For a family, its pattern. */
  instance: Instance;
  certificate: Certificate;
  /** A fair allocation, where there is one. */
  owners?: Owners;
  /** The instances that were counted, with their survivors in window order. */
  counted: { instance: Instance; survivors: bigint[] }[];
  /** The instances on which Z3 is asked to agree. */
  forZ3: Instance[];
}

const PAPER_ROUNDS = 16;
const DEFAULT_DELTA = rational(1, 2);
/** Z3 needs seconds up to here, and minutes soon after. */
const Z3_AGENTS = 4;
const Z3_ROUNDS = 20;
const MOST_AGENTS = 300;

/** Certifies the parts one by one: all three with no options, else the family or one member of it. */
export async function* certifyTheorem(options: TheoremOptions, budget: Budget): AsyncGenerator<Part> {
  const everyN = options.agents === undefined || options.agents === 'all';
  const agents = everyN ? undefined : wholeNumber('agents', options.agents, 3, MOST_AGENTS);
  const rounds = wholeNumber('rounds', options.rounds ?? PAPER_ROUNDS, 1, LIMITS.items);
  const delta = options.delta === undefined ? DEFAULT_DELTA : parseFactor('delta', options.delta);
  const core = await familyPattern();
  const needed = core.batches.length;
  if (rounds < needed) throw new Undecided(`our family needs ${needed} rounds, and nothing is claimed for ${rounds}`);

  if ([options.agents, options.rounds, options.delta].every((option) => option === undefined)) {
    const construction = await entryInstance('sixteen-batches');
    yield await certifyConstruction(construction, budget);
    yield await certifyNone('seventeen-batches', 'blocked', withBlockingGood(construction), budget);
  }
  const pattern = stretched(toModel(core, { model: 'future', delta }), rounds);
  if (agents !== undefined) {
    yield await certifyNone(`impossible-${agents}-agents`, 'member', memberOf(pattern, agents), budget);
    return;
  }
  const members = range(cutOff(pattern, needed) + 1)
    .slice(smallestMember(pattern))
    .map((n) => memberOf(pattern, n));
  const counted: Part['counted'] = [];
  for (const member of members) counted.push(await count(member, budget));
  const certificate = await certifyFamily(pattern, budget, needed);
  yield { name: 'family', kind: 'family', instance: pattern, certificate, counted, forZ3: withinZ3(members) };
}

/** For instances with no fair allocation. If their last rounds have none, neither have they. */
function withinZ3(instances: Instance[]): Instance[] {
  return instances
    .filter(({ agents }) => agents.length <= Z3_AGENTS)
    .map((instance) => firstWindows(instance, Z3_ROUNDS));
}

async function count(instance: Instance, budget: Budget): Promise<Part['counted'][number]> {
  return { instance, survivors: (await budget.run(countSurvivors(reduce(instance), EF1_RULE))).survivors };
}

async function certifyConstruction(instance: Instance, budget: Budget): Promise<Part> {
  const owners = await findFair(instance, PLAIN_EF1, budget);
  ensure(owners, 'the construction has a fair allocation');
  const certificate = await new Certifier(instance, PLAIN_EF1, budget).alwaysBlocked(owners);
  const counted = [await count(instance, budget)];
  return { name: 'sixteen-batches', kind: 'construction', instance, certificate, owners, counted, forZ3: [instance] };
}

async function certifyNone(name: string, kind: Part['kind'], instance: Instance, budget: Budget): Promise<Part> {
  const certificate = await new Certifier(instance, PLAIN_EF1, budget).noneFair();
  return {
    name,
    kind,
    instance,
    certificate,
    counted: [await count(instance, budget)],
    forZ3: withinZ3([instance]),
  };
}

/** Has the other engine decide the part again, from the instances alone. */
export async function confirmWithZ3({ kind, forZ3 }: Part, budget: Budget): Promise<void> {
  for (const instance of forZ3) {
    const fair = await findFair(instance, PLAIN_EF1, budget, { engine: 'z3' });
    ensure((fair !== undefined) === (kind === 'construction'), 'Z3 agrees on whether a fair allocation exists');
    if (fair)
      ensure(
        !(await findFair(instance, PLAIN_EF1, budget, { engine: 'z3', ending: 'unblocked' })),
        'Z3 agrees that all are envied',
      );
  }
}

function withRoundsInFront(
  instance: Instance,
  names: readonly string[],
  valueTo: (row: readonly Rational[]) => Rational,
): Instance {
  const { model, delta, kind, agents } = instance;
  return {
    model,
    delta,
    kind,
    agents,
    items: [...names, ...instance.items],
    batches: [...names.map(() => 1), ...instance.batches],
    values: instance.values.map((row) => [...new Array<Rational>(names.length).fill(valueTo(row)), ...row]),
  };
}

/** A new first round, with a good that each agent values as highly as any other. The values must be whole. */
export function withBlockingGood(instance: Instance): Instance {
  return withRoundsInFront(instance, ['g0'], (row) => rational(bigMax(row.map(({ n }) => n))));
}

/** Earlier rounds add conditions and remove none, so goods of value 1 fill the calendar up to `rounds`. */
function stretched(pattern: Instance, rounds: number): Instance {
  const extra = range(rounds - pattern.batches.length).map((index) => `e${index + 1}`);
  return withRoundsInFront(pattern, extra, () => ONE);
}
