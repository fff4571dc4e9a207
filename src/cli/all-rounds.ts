import type { AllRoundsOptions } from '../api/all-rounds.js';
import type { Context, Outcome } from './command.js';
import { readTypes, saveFindings } from './files.js';
import { type FlagsFor, optionsOf } from './options.js';

export type AllRoundsFlags = FlagsFor<Omit<AllRoundsOptions, 'types'>> & { types?: string; out?: string };

/** `prove --rounds all`. */
export async function proveForAllRounds(flags: AllRoundsFlags, context: Context): Promise<Outcome> {
  const { budget, terminal } = context;
  const [{ runAllRounds }, { allRoundsHeading, allRoundsLines }] = await Promise.all([
    import('../api/all-rounds.js'),
    import('../report/terminal/all-rounds.js'),
  ]);
  const options = { ...optionsOf(flags), types: await readTypes(flags.types, context) };
  const answer = await runAllRounds(options, budget, (types, criterion) =>
    context.say(...allRoundsHeading(terminal, types, criterion)),
  );
  await saveFindings(flags, answer, context);
  return { result: answer.result, text: () => allRoundsLines(terminal, answer.result) };
}
