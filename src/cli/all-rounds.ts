import type { Command } from 'commander';
import type { AllRoundsOptions } from '../api/all-rounds.js';
import type { Context, Outcome } from './command.js';
import { saveFindings } from './files.js';
import { type FlagsFor, optionsOf } from './options.js';
import { addTypesFlag, readTypes } from './types-flag.js';

export type AllRoundsFlags = FlagsFor<Omit<AllRoundsOptions, 'types'>> & { types?: string; out?: string };

export function addAllRoundsFlags(program: Command): void {
  program.option(
    '--rounds <all>',
    'in place of --batches: every number of rounds, for the items of --values or --types',
  );
  addTypesFlag(program);
  const makeShapeOptional = (): void => {
    for (const option of program.options)
      if (['--agents', '--batches'].includes(option.long ?? '')) option.makeOptionMandatory(false);
  };
  program.on('option:rounds', makeShapeOptional).on('option:types', makeShapeOptional);
}

/** `prove --rounds all`. */
export async function proveForAllRounds(flags: AllRoundsFlags, context: Context): Promise<Outcome> {
  const { budget, terminal } = context;
  const [{ runAllRounds }, { allRoundsHeading, allRoundsLines }] = await Promise.all([
    import('../api/all-rounds.js'),
    import('../report/terminal/all-rounds.js'),
  ]);
  const options = { ...optionsOf(flags, context), types: await readTypes(flags.types, context) };
  const answer = await runAllRounds(options, budget, (types, criterion) =>
    context.say(...allRoundsHeading(terminal, types, criterion)),
  );
  await saveFindings(flags, answer, context);
  return { result: answer.result, text: () => allRoundsLines(terminal, answer.result) };
}
