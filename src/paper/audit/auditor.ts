import { type AllocateResult, answerAllocate } from '../../algorithms/allocate.js';
import { certifyAllRounds } from '../../certificate/all-rounds.js';
import { Certifier } from '../../certificate/one-instance.js';
import { runInThread } from '../../jobs/in-thread.js';
import { PLAIN_EF1 } from '../../language/criterion.js';
import type { Instance } from '../../model/instance.js';
import { reduce } from '../../model/reduction.js';
import { EF1_RULE } from '../../model/removal-rule.js';
import { AllRounds } from '../../prove/all-rounds/decide.js';
import { type ItemTypeOptions, parseItemTypes } from '../../prove/all-rounds/item-types.js';
import { concludeExhaust, exhaustSpec, grouped, planExhaust } from '../../prove/grid/exhaust.js';
import { findFair } from '../../solve/decide.js';
import { countSurvivors } from '../../solve/native/count.js';
import type { Budget } from '../../support/budget.js';
import { Undecided } from '../../support/errors.js';
import { type Reproduction, yes } from './statement.js';

/** Every batch shape of so many goods, at δ = 1 and δ = 1/2. */
export interface AuditGrid {
  claim: string;
  agents: number;
  items: number;
  values: string;
}

const DELTAS = ['1', '1/2'];

export function gridCommands({ claim, agents, items, values }: AuditGrid): Reproduction[] {
  return DELTAS.map((delta) =>
    yes(`exhaust --claim ${claim} --agents ${agents} --items ${items} --values ${values} --delta ${delta}`),
  );
}

/** The computations that the statements draw on, and the list of those that did not come out as recorded. */
export class Auditor {
  readonly discrepancies: string[] = [];

  constructor(
    readonly budget: Budget,
    /** Gives an instance of the catalogue. */
    readonly entry: (name: string) => Promise<Instance>,
  ) {}

  expect(condition: boolean, recorded: string): void {
    if (!condition) this.discrepancies.push(recorded);
  }

  async countFair(instance: Instance): Promise<bigint> {
    const { survivors } = await this.budget.run(countSurvivors(reduce(instance), EF1_RULE));
    return survivors[survivors.length - 1];
  }

  async expectSomeFair(name: string, instance: Instance): Promise<bigint> {
    const count = await this.countFair(instance);
    this.expect(count > 0n, `${name} has a fair allocation`);
    return count;
  }

  /** Also writes a certificate of it, which the verifier must accept. */
  async expectNoneFair(name: string, instance: Instance): Promise<void> {
    const none = !(await findFair(instance, PLAIN_EF1, this.budget));
    this.expect(none, `${name} has no fair allocation`);
    if (none) await new Certifier(instance, PLAIN_EF1, this.budget).noneFair();
  }

  /** Proves that any number of rounds has a fair allocation, with a certificate that the verifier must accept. */
  async expectForAllRounds(name: string, options: ItemTypeOptions): Promise<void> {
    const types = parseItemTypes(options);
    const found = await new AllRounds(types, PLAIN_EF1, this.budget).decide();
    if ('verdict' in found) throw new Undecided(found.reason);
    this.expect('positions' in found, `${name} always have a fair allocation`);
    if ('positions' in found) await certifyAllRounds(types, PLAIN_EF1, found, this.budget);
  }

  async allocate(algorithm: string, instance: Instance): Promise<AllocateResult> {
    return (await answerAllocate(instance, PLAIN_EF1, { algorithm }, this.budget)).result;
  }

  /** The rounds at which `faulty` fails on a catalogue entry where `repaired` does not. */
  async expectFailure(name: string, faulty: string, repaired: string): Promise<string> {
    const instance = await this.entry(name);
    const { failingRounds } = await this.allocate(faulty, instance);
    this.expect(failingRounds.length > 0, `${faulty} fails on ${name}`);
    this.expect((await this.allocate(repaired, instance)).verdict === 'yes', `${repaired} is fair on ${name}`);
    return `round ${failingRounds.join(' and ')}`;
  }

  /** Exhausts the grid, and names it. */
  async expectOnGrid(grid: AuditGrid): Promise<string> {
    let covered = 0n;
    for (const delta of DELTAS) {
      const spec = exhaustSpec({ ...grid, delta });
      const { verdict, instances, reason } = concludeExhaust(spec, await runInThread(planExhaust(spec), this.budget));
      if (verdict === 'unknown') throw new Undecided(reason);
      this.expect(verdict === 'yes', `${grid.claim} holds on its grid at δ = ${delta}`);
      covered += BigInt(instances);
    }
    const shapes = `${grid.agents} agents, every batch shape of ${grid.items} goods`;
    return `a grid of ${grouped(covered)} instances (${shapes}, values ${grid.values}, δ = ${DELTAS.join(' and ')})`;
  }
}
