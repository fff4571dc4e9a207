// Most notions are a conjunction, over pairs of agents, of conditions on two bundles. Many allocations share those.

import { not } from './conditions.js';
import type { Expander } from './expand.js';
import { mentions, type Term } from './formula.js';
import { type Check, upTo } from './input.js';
import type { OwnersAt } from './moves.js';
import type { NormalForms } from './normal-form.js';
import type { Requirement } from './requirements.js';
import { missesShare, type Shares } from './shares.js';
import { type ItemSet, labellings } from './splits.js';
import { bundlesIn, roundsOf } from './windows.js';

/** A part of a formula that holds or, if it is `denied`, fails, whichever agents its variables stand for. */
interface Conjunct {
  term: Term;
  denied: boolean;
  variables: string[];
  /** The variables whose bundles it reads, unless it may read any bundle, or the whole window. */
  holders?: string[];
  /** The number of its failure, by agents and the bundles that it reads. */
  failures: Map<string, number>;
}

const MOST_VARIABLES = 2;

export function conjunctsOf(term: Term, denied = false, variables: string[] = []): Conjunct[] {
  const { op, args, name } = term;
  if (op === 'not') return conjunctsOf(args[0], !denied, variables);
  if (op === (denied ? 'or' : 'and')) return args.flatMap((arg) => conjunctsOf(arg, denied, variables));
  const overAgents = op === (denied ? 'some' : 'all') && args[0].sort === 'agents';
  if (overAgents && variables.length < MOST_VARIABLES && !variables.includes(name as string))
    return conjunctsOf(args[1], denied, [...variables, name as string]);
  const holders = [...new Set(holdersIn(term, variables))];
  const isLocal = !holders.includes('') && !mentions(term, 'items') && !mentions(term, 'allocations');
  return [{ term, denied, variables, ...(isLocal && { holders }), failures: new Map() }];
}

/** The variables whose bundles the term reads, with '' for any but these. An inner variable hides an outer one. */
function holdersIn({ op, args, name }: Term, variables: string[]): string[] {
  if (op === 'bundle') return [variables.find((each) => each === args[0].name) ?? ''];
  const seen = (place: number): string[] => (place === 1 ? variables.filter((each) => each !== name) : variables);
  return args.flatMap((arg, place) => holdersIn(arg, seen(place)));
}

/** When allocations fail some requirements, as numbers of `forms`. Each conjunct is expanded once for what it reads. */
export class Failures {
  private readonly parts: { requirement: Requirement; windows: ItemSet[]; conjuncts: Conjunct[] }[];
  /** By the number of variables: each way for them to stand for agents. */
  private readonly tuples: number[][][];

  constructor(
    private readonly shape: Expander,
    requirements: Requirement[],
    private readonly forms: NormalForms,
    private readonly shares: Shares = new Map(),
  ) {
    this.tuples = upTo(MOST_VARIABLES + 1).map((length) =>
      Array.from(labellings({ items: upTo(length), parts: shape.agents, ordered: true }), (agents) => [...agents]),
    );
    this.parts = requirements.map((requirement) => ({
      requirement,
      windows: shape.windows(requirement.scope),
      conjuncts: conjunctsOf(requirement.definition.formula),
    }));
  }

  *of(ownersAt: OwnersAt, step: string): Check<number> {
    const { shape, forms } = this;
    const ways = new Set<number>();
    for (const { requirement, windows, conjuncts } of this.parts) {
      const rounds = roundsOf(shape.calendar, requirement.scope);
      for (const [index, window] of windows.entries()) {
        const bundles = bundlesIn(window, ownersAt(rounds[index]), shape.agents);
        const names = bundles.map(String);
        const share = this.shares.get(requirement)?.[index];
        for (const conjunct of conjuncts) {
          const { variables, holders, failures } = conjunct;
          for (const agents of this.tuples[variables.length]) {
            const byShare = share !== undefined && bundles[agents[0]].length > 0;
            let key = `${agents[0]} ${agents[1]}`;
            if (share !== undefined) key += ` ${index} ${byShare}`;
            else if (!holders) key += ` ${index}: ${names.join(' ')}`;
            else for (const holder of holders) key += ` ${names[agents[variables.indexOf(holder)]]}`;
            let failure = failures.get(key);
            if (failure === undefined) {
              const held = byShare ? bundles.with(agents[0], [share]) : bundles;
              const bound = variables.map((name, place) => [name, agents[place]] as const);
              const holds = yield* shape.expand(conjunct.term, requirement.factor, window, held, bound);
              failure = yield* forms.supposed(conjunct.denied ? holds : not(holds), step);
              failures.set(key, failure);
            }
            const missed = byShare && (yield* forms.numberOf(missesShare(shape, agents[0], bundles[agents[0]], share)));
            ways.add(missed === false ? failure : forms.all([failure, missed]));
          }
        }
        yield;
      }
    }
    return forms.any([...ways]);
  }
}
