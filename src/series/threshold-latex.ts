import { describeCriterion } from '../language/criterion.js';
import type { ThresholdRow } from '../prove/threshold/table.js';
import type { Target } from '../question/target.js';
import { counted, safe } from '../support/words.js';

const DAGGER = '$^\\dagger$';

function cell(rounds: number | null, basis: string | undefined): string {
  if (rounds === null) return '--';
  return `${rounds}${basis === undefined || basis === 'verifier' ? '' : DAGGER}`;
}

/** The table of `threshold` as a booktabs table. A dagger marks each number that is not certified. */
export function latexThresholds({ claim, criterion, shape }: Target, rows: readonly ThresholdRow[]): string {
  const body = rows.map(
    (row) => `  ${row.agents} & ${cell(row.holdsUpTo, row.holdsBasis)} & ${cell(row.failsFrom, row.failsBasis)} \\\\`,
  );
  const note = body.some((line) => line.includes(DAGGER)) ? [`  \\multicolumn{3}{l}{${DAGGER}Not certified.}`] : [];
  const question = `${claim.statement} (${describeCriterion(criterion)}), ${counted(shape.batches[0], 'item')} a round`;
  return [
    `% Needs \\usepackage{booktabs}. Numbers of rounds for the claim: ${safe(question)}.`,
    '\\begin{tabular}{rrr}',
    '  \\toprule',
    '  Agents & Holds up to & Fails from \\\\',
    '  \\midrule',
    ...body,
    '  \\bottomrule',
    ...note,
    '\\end{tabular}',
    '',
  ].join('\n');
}
