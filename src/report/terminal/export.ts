import type { ExportResult } from '../../api/export.js';
import { safe } from '../../support/words.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

/** `advice` says how to check what was written. */
export function exportLines(terminal: Terminal, result: ExportResult, advice: string): string[] {
  if (result.verdict === 'no') {
    return [
      verdictLine(
        terminal,
        'no',
        safe(`nothing was written, because ${result.certificate} is rejected at ${result.step}:`),
      ),
      ...wrap(terminal, safe(result.reason), 2),
    ];
  }
  const { certificates } = result;
  return [
    ...certificates.flatMap(({ file = 'The certificate', statement, caveats = [], whyNoCoq }) => [
      `${file} proves:`,
      ...wrap(terminal, safe(statement), 2),
      ...caveats.flatMap((caveat) => wrap(terminal, safe(`Warning: ${caveat}`), 2)),
      ...(whyNoCoq === undefined ? [] : wrap(terminal, safe(`There is no Coq file, because ${whyNoCoq}.`), 2)),
    ]),
    verdictLine(terminal, 'yes', `${certificates.length > 1 ? 'every' : 'the'} certificate is valid. ${safe(advice)}`),
  ];
}
