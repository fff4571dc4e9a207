import { prose, table } from '../../scripts/markdown.mjs';
import { AUDITED_PAPER, STATUS_WORDS } from '../../src/report/terminal/audit.js';

const anchor = (place) => place.toLowerCase().replace(/,/g, '').replace(/ /g, '-');

const section = ({ place, statement, status, finding, repair, reproduce }) => [
  `## ${place}`,
  prose(`> ${statement}`),
  prose(`**Status:** ${STATUS_WORDS[status]}. ${finding}`),
  ...(repair ? [prose(`**Repair:** ${repair}`)] : []),
  ['```sh', ...reproduce.map(({ command, verdict }) => `${command}  # ${verdict}`), '```'].join('\n'),
];

/** docs/audit.md, from the result of `audit`. */
export function auditPage({ statements }) {
  const rows = statements.map(({ id, place, status }) => [
    `[${place}](#${anchor(place)})`,
    `\`${id}\``,
    STATUS_WORDS[status],
  ]);
  const blocks = [
    '<!-- Generated from the output of `envyproof audit`. To renew it: npx vitest run test/audit --update -->',
    '# Audit of the paper',
    prose(
      `This page sets each statement of ${AUDITED_PAPER}, beside what envyproof computes. The paper's four main conclusions all stand. Two algorithms need a small repair, and some steps of one proof need more care. Statements are given in our words.`,
    ),
    prose(
      '`envyproof audit` recomputes every row, and `envyproof audit ID` recomputes one. It answers yes when each comes out as recorded here.',
    ),
    table(['statement', 'id', 'status'], rows),
    prose(
      '"Certified" means that the independent verifier accepted a certificate, for the instances that the section names. A grid is evidence and not a proof: [algorithms.md](algorithms.md) has the proofs of the repaired algorithms. Names such as eight-goods are entries of `envyproof catalogue`, and the comment after each command is its answer.',
    ),
    ...statements.flatMap(section),
  ];
  return `${blocks.join('\n\n')}\n`;
}
