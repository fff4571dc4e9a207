// EF1, EF2, EFX and EFX0. Coq repeats the verifier's case analysis, by a program that is proved sound in the same file.

import { COMPUTE, type Method, type Proof, type Span } from './method.js';
import { comment } from './text.js';

/** Each notion's condition, given the bundle that items are removed from and the comparison with what is left of it. */
const NOTIONS = {
  ef1: {
    uses: [],
    words: (bundle: string) => `some item is removed from ${bundle}`,
    formula: (from: string, compare: Compare) => `exists g, ${compare(`without g ${from}`)}`,
  },
  ef2: {
    uses: ['ef2'],
    words: (bundle: string) => `some two items are removed from ${bundle}`,
    formula: (from: string, compare: Compare) => `exists g h, ${compare(`without g (without h ${from})`)}`,
  },
  efx: {
    uses: ['efx'],
    words: (bundle: string) => `any one item of positive value is removed from ${bundle}`,
    formula: (from: string, compare: Compare) => `forall g, In g ${from} -> v g > 0 -> ${compare(`without g ${from}`)}`,
  },
  efx0: {
    uses: ['efx'],
    words: (bundle: string) => `any one item is removed from ${bundle}`,
    formula: (from: string, compare: Compare) => `forall g, In g ${from} -> ${compare(`without g ${from}`)}`,
  },
};

type Compare = (remainder: string) => string;
export type RemovalNotion = keyof typeof NOTIONS;
export const isRemovalNotion = (name: string): name is RemovalNotion => Object.hasOwn(NOTIONS, name);

export interface RemovalRequirement {
  notion: RemovalNotion;
  /** Whole or "p/q". */
  alpha: string;
  eachBatch: boolean;
  goods: boolean;
}

function notionDefinition(notion: RemovalNotion, goods: boolean): string {
  const { words, formula } = NOTIONS[notion];
  const title = notion.toUpperCase();
  const condition = goods
    ? formula('other', (remainder) => `total v own >= alpha * total v (${remainder})`)
    : formula('own', (remainder) => `alpha * total v (${remainder}) <= total v other`);
  const meaning = `${title} for ${goods ? 'goods' : 'chores'}, up to a factor alpha: an agent with the ${goods ? 'values' : 'costs'} v does not prefer the other bundle once ${words(goods ? 'that bundle' : 'its own')}.`;
  return `${comment(meaning)}
Definition ${title} (alpha : Q) (v : item -> Q) (own other : list item) : Prop :=
  ${condition}.`;
}

function fairDefinition({ notion, eachBatch }: RemovalRequirement): string {
  const title = notion.toUpperCase();
  const allPairs = (condition: string, scope: string): string =>
    `forall i j, In i (agents I) -> In j (agents I) ->\n      ${condition} (bundle A (${scope} I t) i) (bundle A (${scope} I t) j)`;
  const inWindow = allPairs(`${title} alpha (worth I t i)`, 'window');
  return `${comment(`An allocation is fair if it is ${title} at every round${eachBatch ? ', and each batch is EF1 on its own' : ''}.`)}
Definition fair (I : instance) (alpha : Q) (A : item -> agent) : Prop :=
  forall t, In t (rounds I) ->
    ${eachBatch ? `(${inWindow}) /\\\n    (${allPairs('EF1 1 (value I i)', 'batch')})` : inWindow}.`;
}

export function removalMethod(requirement: RemovalRequirement): Method {
  const { notion, alpha, eachBatch, goods } = requirement;
  const rule = `${goods} ${notion}_rule ${eachBatch}`;
  const common = ['piles', ...NOTIONS[notion].uses, 'table'];
  const unfolded = `change fair with (fair_by ${rule}).\n`;
  const refutation = (test: string, lenient: string, { skip, count }: Span): Proof => ({
    uses: [...common, 'cases'],
    script: `${unfolded}apply (refutes_sound ${rule} (${test} alpha) ${skip} ${count}); [now apply ${lenient}|]. ${COMPUTE}`,
  });
  return {
    definitions: [
      ...[...new Set([notion, ...(eachBatch ? (['ef1'] as const) : [])])].map((each) => notionDefinition(each, goods)),
      fairDefinition(requirement),
    ],
    parameter: { name: 'alpha', definition: `Definition alpha : Q := ${alpha}.` },
    isFair: () => ({ uses: [...common, 'witness'], script: `${unfolded}apply is_fair_sound. ${COMPUTE}` }),
    noneIsFair: (span) => refutation('reaches', 'reaches_lenient', span),
    noneIsFairer: (span) => refutation('exceeds', 'exceeds_lenient', span),
    allEnd: (ending) => ({
      uses: [...common, 'cases', 'cycles', 'endings'],
      script: `${unfolded}apply (forces_sound ${rule} ${ending}); [easy|]. ${COMPUTE}`,
    }),
  };
}
