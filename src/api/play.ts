import { certifyGame } from '../certificate/online.js';
import { alphaOf, type CriterionOptions, checkDefinedFor, parseCriterion } from '../language/criterion.js';
import { checkHasBestFactor } from '../language/fairness.js';
import { formatRational } from '../model/rational.js';
import { PLAY } from '../options/claims.js';
import { requireStateRules } from '../prove/all-rounds/comparisons.js';
import { type ItemTypeOptions, parseItemTypes } from '../prove/all-rounds/item-types.js';
import { MOST_LOOKAHEAD, MOST_ROUNDS } from '../prove/all-rounds/limits.js';
import { type AllocatorTable, allocatorTable } from '../prove/online/allocator-table.js';
import type { Game } from '../prove/online/game.js';
import { type AdversaryWins, bestFactor, type Outcome, playGame } from '../prove/online/play.js';
import { casesOf, type TreeCase } from '../prove/online/tree.js';
import type { RestrictionOptions } from '../question/restrictions.js';
import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { orUnknown, type Verdict } from '../support/verdict.js';
import { wholeNumber } from '../support/words.js';
import { type Answer, type CertificateOption, type Certified, withCertificate } from './answer.js';
import { type Answered, answered, type CommonOptions } from './call.js';

export interface PlayOptions
  extends CommonOptions,
    Pick<RestrictionOptions, 'positive' | 'maxValue'>,
    CriterionOptions,
    ItemTypeOptions,
    CertificateOption {
  /** The length of the game, which both players know, or `all` for a game without end. */
  rounds: number | 'all';
  /** How many later items the allocator sees before it places one. */
  lookahead?: number;
  /** Find the largest factor that the allocator can keep. */
  bestAlpha?: boolean;
}

export interface PlayResult {
  /** Whether the allocator can meet the requirements as they were asked. */
  verdict: Verdict;
  reason?: string;
  rounds: number | 'all';
  lookahead: number;
  /** For a "no": the fewest rounds of this game in which the adversary wins. With a requirement overall, a shorter game may be lost too. */
  losesIn?: number;
  /** For an "unknown": the allocator is known to last this many rounds. */
  holdsUpTo?: number;
  /** Set if the allocator lasts for ever: the size of the invariant, which the verifier has checked. */
  positions?: string;
  /** With `bestAlpha`: the best factor, or null if the other requirements cannot be met at any. */
  alpha?: string | null;
  /** With `bestAlpha`, if time ran out: no higher factor can be kept. */
  alphaAtMost?: string;
  /** With `bestAlpha`: the fewest rounds in which the adversary defeats every higher factor. */
  alphaForcedIn?: number;
  /** How the adversary wins or, with `bestAlpha`, defeats every higher factor. */
  tree?: TreeCase[];
}

function parseGame(options: PlayOptions): Game {
  const types = parseItemTypes({ ...options, model: options.model ?? 'cumulative' });
  if (types.model !== 'cumulative')
    throw new InputError('the game is played in the cumulative model: only the past is known');
  const criterion = parseCriterion(options);
  checkDefinedFor(criterion, types.kind);
  if (options.rounds === 'all') requireStateRules(criterion, types);
  if (options.bestAlpha) checkHasBestFactor(criterion, types.kind);
  return {
    types,
    criterion,
    rounds:
      options.rounds === 'all' ? 'all' : wholeNumber('rounds, unless it is "all",', options.rounds, 1, MOST_ROUNDS),
    lookahead: wholeNumber('lookahead', options.lookahead ?? 0, 0, MOST_LOOKAHEAD),
  };
}

type Played = Answer<PlayResult> & {
  /** Sets out how the allocator wins, if it does. */
  strategy?(): Promise<AllocatorTable>;
};

/** The answer for one outcome. A `limit` shows that the allocator can keep no higher factor than that outcome's. */
async function answerFor(game: Game, outcome: Outcome, budget: Budget, limit?: AdversaryWins): Promise<Played> {
  const about = { rounds: game.rounds, lookahead: game.lookahead };
  const treeOf = (win: AdversaryWins): Promise<TreeCase[] | undefined> =>
    orUnknown(() => budget.withLastWord().run(casesOf(win, win === limit))).then((cases) =>
      'reason' in cases ? undefined : cases,
    );
  if (!outcome.winner)
    return { result: { verdict: 'unknown', reason: outcome.reason, ...about, holdsUpTo: outcome.lasts } };
  const certify = (): ReturnType<typeof certifyGame> => certifyGame(outcome, budget, limit);
  if (outcome.winner === 'adversary') {
    return { result: { verdict: 'no', ...about, losesIn: outcome.tree.rounds, tree: await treeOf(outcome) }, certify };
  }
  const result: PlayResult = {
    verdict: 'yes',
    ...about,
    ...(limit && { alphaForcedIn: limit.tree.rounds, tree: await treeOf(limit) }),
  };
  const strategy = (): Promise<AllocatorTable> => allocatorTable(outcome);
  if (!outcome.invariant) return { result, certify, strategy };
  const certificate = await orUnknown(certify);
  if ('reason' in certificate) {
    return {
      result: {
        verdict: 'unknown',
        reason: `an invariant was found but is not checked, since ${certificate.reason}`,
        ...about,
      },
    };
  }
  return {
    result: { ...result, positions: String(outcome.invariant.positions.length) },
    certify: async () => certificate,
    strategy,
  };
}

async function answerWithBestFactor(game: Game, budget: Budget): Promise<Played> {
  const { outcome, limit, alpha } = await bestFactor(game, budget);
  const answer = await answerFor(game, outcome, budget, limit);
  const { result } = answer;
  if (result.verdict === 'unknown') {
    return { result: { ...result, holdsUpTo: undefined, alphaAtMost: formatRational(alpha) } };
  }
  const best = result.verdict === 'yes' ? formatRational(alpha) : null;
  if (best !== null && alpha.gte(alphaOf(game.criterion))) return { ...answer, result: { ...result, alpha: best } };
  // A higher factor is lost no later, so this is quick.
  const asked = await playGame(game, budget);
  const losesIn = asked.winner === 'adversary' ? asked.tree.rounds : undefined;
  return { ...answer, result: { ...result, verdict: 'no', losesIn, alpha: best } };
}

/** `onStart` hears what is asked, once the options are known to be valid. */
export async function runPlay(
  options: PlayOptions,
  budget: Budget,
  onStart?: (game: Game) => void,
): Promise<Played & { game: Game }> {
  const game = parseGame(options);
  onStart?.(game);
  return {
    game,
    ...(options.bestAlpha
      ? await answerWithBestFactor(game, budget)
      : await answerFor(game, await playGame(game, budget), budget)),
  };
}

/** Can an allocator who does not know the future stay fair? */
export function play(options: PlayOptions): Answered<PlayResult & Certified> {
  return answered(PLAY, options, async (asked, { budget }) => withCertificate(await runPlay(asked, budget), asked));
}
