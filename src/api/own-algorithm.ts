import type { OwnAlgorithmOptions } from '../algorithms/own/interface.js';
import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';

/** The options of a command, with a user's algorithm in place of the claim. */
export type WithOwnAlgorithm<Options> = Omit<Options, 'claim'> & OwnAlgorithmOptions & { claim?: undefined };

/**
 * Runs a command with the program or module that its options name, if they name one, and ends it afterwards.
 * `work` is then given the same options with the algorithm's identity, as `own`, in their place.
 */
export async function withOwnAlgorithm<Options extends object, Answer extends { result: { verdict: string } }>(
  given: Options | WithOwnAlgorithm<Options>,
  budget: Budget,
  work: (options: Options) => Promise<Answer>,
): Promise<Answer> {
  const { program, module, answerTimeout, ...rest } = given as OwnAlgorithmOptions & { claim?: string };
  if (program === undefined && module === undefined) {
    if (answerTimeout !== undefined) throw new InputError('--answer-timeout goes with --program or --module');
    return work(given as Options);
  }
  if (rest.claim !== undefined) throw new InputError('--program and --module stand in place of --claim');
  const { runOwnAlgorithm } = await import('./run-own-algorithm.js');
  return runOwnAlgorithm({ program, module, answerTimeout }, rest as Options, budget, work);
}
