import { certifyAllRounds } from '../certificate/all-rounds.js';
import type { Criterion, CriterionOptions } from '../language/criterion.js';
import { checkDefinedFor, parseCriterion } from '../language/criterion.js';
import { type InstanceData, instanceToData } from '../model/instance.js';
import { ONE } from '../model/rational.js';
import { AllRounds } from '../prove/all-rounds/decide.js';
import { type ItemTypeOptions, type ItemTypes, instanceOf, parseItemTypes } from '../prove/all-rounds/item-types.js';
import type { RestrictionOptions } from '../question/restrictions.js';
import type { Budget, RunOptions } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { orUnknown, type Verdict } from '../support/verdict.js';
import { quoted, wholeNumber } from '../support/words.js';
import type { Answer, CertificateOption } from './answer.js';

export interface AllRoundsOptions
  extends RunOptions,
    Pick<RestrictionOptions, 'positive' | 'maxValue'>,
    CriterionOptions,
    ItemTypeOptions,
    CertificateOption {
  claim: 'fair-exists';
  rounds: 'all';
  /** Only one thread is used, and `onWarning` hears of that if more are asked for. */
  jobs?: number;
  onWarning?(sentence: string): void;
}

export interface AllRoundsResult {
  verdict: Verdict;
  reason?: string;
  claim: 'fair-exists';
  rounds: 'all';
  /** For a "yes", which the verifier always checks. */
  basis?: 'verifier';
  /** For a "yes": the size of the invariant, and the batch shapes that it covers. */
  positions?: string;
  covers?: 'any-batches' | 'one-item-a-round';
  /** Otherwise: the claim holds for this many rounds of one item. That rests on the search alone. */
  holdsUpTo?: number;
  /** For a "no". It is a shortest one if it has one round more than `holdsUpTo`. */
  instance?: InstanceData;
}

function checkQuestion(options: AllRoundsOptions): void {
  if (options.rounds !== 'all') {
    throw new InputError(
      `rounds can only be "all", not ${quoted(String(options.rounds))}; for 7 rounds, give batches as 1x7`,
    );
  }
  if (options.claim !== 'fair-exists')
    throw new InputError('for every number of rounds, the claim must be fair-exists');
  if (options.jobs !== undefined && wholeNumber('jobs', options.jobs, 1) > 1) {
    options.onWarning?.('Only one thread is used: the proof for every number of rounds cannot be split up.');
  }
}

/** `onStart` hears what is asked, once the options are known to be valid. */
export async function runAllRounds(
  options: AllRoundsOptions,
  budget: Budget,
  onStart?: (types: ItemTypes, criterion: Criterion) => void,
): Promise<Answer<AllRoundsResult>> {
  checkQuestion(options);
  const [types, criterion] = [parseItemTypes(options), parseCriterion(options)];
  checkDefinedFor(criterion, types.kind);
  const search = new AllRounds(types, criterion, budget);
  onStart?.(types, criterion);
  const about = { claim: 'fair-exists', rounds: 'all' } as const;
  const found = await search.decide();
  const { holdsUpTo } = search;
  if ('verdict' in found) return { result: { ...found, ...about, holdsUpTo } };
  if (!('positions' in found)) {
    const instance = instanceOf(types, found);
    return {
      result: { verdict: 'no', ...about, holdsUpTo, instance: instanceToData(instance) },
      certify: async () =>
        new (await import('../certificate/one-instance.js')).Certifier(instance, criterion, budget).noneFair(),
    };
  }
  budget.report({ message: `the verifier is checking an invariant of ${found.positions.length} positions` });
  const certificate = await orUnknown(() => certifyAllRounds(types, criterion, found, budget));
  if ('verdict' in certificate) {
    const reason = `an invariant was found but is not checked, since ${certificate.reason}`;
    return { result: { verdict: 'unknown', reason, ...about, holdsUpTo } };
  }
  const covers = types.delta.equals(ONE) ? 'any-batches' : 'one-item-a-round';
  return {
    result: { verdict: 'yes', ...about, basis: 'verifier', positions: String(found.positions.length), covers },
    certify: async () => certificate,
  };
}
