import { proveHeading } from '../report/terminal/prove.js';
import type { BestFactorOptions, Bracket, End } from '../series/best-factor.js';
import { InputError } from '../support/errors.js';
import { destinationOf, isStandardOutput, isWrittenInPlace } from '../support/files/destination.js';
import type { Context, Outcome } from './command.js';
import { saveCertificate, saveFindings } from './files.js';
import { type FlagsFor, optionsOf } from './options.js';

export type BestFactorFlags = FlagsFor<BestFactorOptions> & { out?: string };

/** `best.cert.json` stands for `best.at-least.cert.json` and `best.at-most.cert.json`. */
function certificatePaths(path: string): Record<End, string> {
  if (isStandardOutput(path) || isWrittenInPlace(destinationOf(path))) {
    throw new InputError('--best-alpha saves a certificate for each end, so --certificate must name an ordinary file');
  }
  const named = (end: string): string => path.replace(/(\.cert)?(\.json)?(\.gz)?$/, (ending) => `.${end}${ending}`);
  return { atLeast: named('at-least'), atMost: named('at-most') };
}

/** `prove --best-alpha`. */
export async function proveBestFactor(flags: BestFactorFlags, context: Context): Promise<Outcome> {
  const { budget, terminal, say } = context;
  const [{ ENDS, runBestFactor }, { BRACKET_HEADING, bestFactorLines, factorLine }] = await Promise.all([
    import('../api/best-factor.js'),
    import('../report/terminal/best-factor.js'),
  ]);
  const paths = flags.certificate === undefined ? undefined : certificatePaths(flags.certificate);
  if (paths) await context.files.check(Object.values(paths));
  const noteEnds = ({ alphaAtLeast, alphaAtMost }: Bracket): void => context.note({ alphaAtLeast, alphaAtMost });
  const { result, ends } = await runBestFactor(optionsOf(flags), budget, {
    onStart(target, bracket) {
      noteEnds(bracket);
      say(...proveHeading(terminal, target), BRACKET_HEADING);
    },
    onDecided(factor, holds, bracket) {
      noteEnds(bracket);
      say(factorLine(factor, holds, bracket));
    },
  });
  await saveFindings({ out: flags.out }, { result }, context);
  for (const end of ENDS) await saveCertificate(paths?.[end], { result, ...ends[end] }, context);
  return { result, text: () => bestFactorLines(terminal, result, flags.kind ?? 'goods') };
}
