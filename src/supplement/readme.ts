import { bundleName, bundlesBySize } from '../model/bundles.js';
import { type AnyInstance, type BundleInstance, calendarRounds, type Instance } from '../model/instance.js';
import { formatRational } from '../model/rational.js';
import { packageVersion } from '../support/version.js';
import { safe } from '../support/words.js';
import { WHAT_A_PATTERN_IS } from '../verifier/files/comparison.js';

export const README = 'README.md';
const CREDIT = 'This folder was written by `envyproof export`';

/** A certificate in the folder. It has either a Coq file or a reason why not. */
export interface Entry {
  file: string;
  statement: string;
  caveats?: string[];
  coq?: string;
  whyNoCoq?: string;
}

/** What is shown beside an entry: its instance, if that is small enough to print. */
interface Shown {
  instance?: AnyInstance;
  isFamily: boolean;
}

export const isOurReadme = (text: string): boolean => text.includes(CREDIT);

/** A statement can quote a user's titles and formulas, which Markdown must not read as markup. */
const asText = (text: string): string => safe(text).replace(/[\\`*_<>[\]&~$|]/g, '\\$&');

function bundleTable({ kind, model, agents, items, batches, bundleValues }: BundleInstance): string {
  const rounds = calendarRounds(batches).map(
    ({ number, start, end }) => `Round ${number}: ${asText(items.slice(start, end).join(', '))}.`,
  );
  const rows = [
    ['bundle', ...agents.map(asText)],
    ['---', ...agents.map(() => '--:')],
    ...bundlesBySize(items.length).map((bundle) => [
      asText(bundleName(items, bundle)),
      ...bundleValues.map((row) => formatRational(row[bundle])),
    ]),
  ];
  const reading =
    model === 'future' && batches.length > 1
      ? " A set is worth the sum, over the rounds, of the discounted entry for its part of that round's batch."
      : '';
  const table = rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  return `${rounds.join(' ')}${reading} These are the bundles' ${kind === 'chores' ? 'costs' : 'values'}:\n\n${table}`;
}

function valueTable({ kind, agents, items, batches, values }: Instance, isFamily: boolean): string {
  const rounds = calendarRounds(batches).flatMap(({ number, start, end }) => Array(end - start).fill(`${number}`));
  const rows = [
    ['', ...items.map(asText)],
    ['---', ...items.map(() => '--:')],
    ['round', ...rounds],
    ...values.map((row, agent) => [asText(agents[agent]), ...row.map(formatRational)]),
  ];
  const table = rows.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  if (isFamily) return `These are the pattern's values, before any discounting. ${WHAT_A_PATTERN_IS}\n\n${table}`;
  return `These are its ${kind === 'chores' ? 'costs' : 'values'}, before any discounting:\n\n${table}`;
}

const NOTATION = `## How to read the statements

Items arrive in batches, one batch a round, and each goes to one agent. Values are additive, unless a statement
says that there is a value for each bundle. In the cumulative model, the items of rounds 1 to t count at round t. In the future model, those of round t and later count, and one of round s is
weighted by δ^(s − t). A notion holds "at every round" if it holds of the items that count at each round,
"within each batch" if it holds of each batch alone, and "overall" if it holds at the round at which all items count. The
online game uses the cumulative model: an adversary who has seen every decision chooses each item, and no decision is taken back.

In a formula, \`items\` are the items that count, \`bundle(i)\` are those of them that agent i holds, and \`v(i, S)\` is what the
set S is worth to i, or for chores what it costs. \`n\` is the number of agents. \`alpha\` is the factor before the notion's
name, as in 2/3-EF1, and is 1 if there is none; no factor is above 1. \`weight(i)\` is agent i's share of the sum of the
weights, which are equal unless they are stated. \`round(g)\` is the round in which item g arrives. The parts of a partition
may be empty, and two variables may stand for the same agent or item. A sum ends at its bracket, and any other function is data of the
instance. A fingerprint is a hash of the instance.`;

function section({ file, statement, caveats = [], coq, whyNoCoq = '' }: Entry, { instance, isFamily }: Shown): string {
  const inCoq = coq
    ? `\`${coq}\` proves the same in Coq${isFamily ? ', also with any larger number of rounds' : ''}.`
    : `There is no Coq file, because ${asText(whyNoCoq)}.`;
  return [
    `### \`${file}\``,
    asText(statement),
    ...caveats.map((caveat) => `**Warning:** ${asText(caveat)}`),
    ...(instance ? [instance.bundleValues ? bundleTable(instance) : valueTable(instance, isFamily)] : []),
    inCoq,
  ].join('\n\n');
}

export function readme(entries: readonly Entry[], shown: readonly Shown[]): string {
  const coqFiles = entries.flatMap(({ coq }) => coq ?? []);
  const withCoq = `## Checking with Coq

\`\`\`sh
${coqFiles.map((file) => `coqc ${file}`).join('\n')}
\`\`\`

Each command must print "Closed under the global context", which means that no axiom was used. The files are for Coq 8.16
and need only its standard library. Each opens with the model and the notion (part 1) and the theorem with its values
(part 2). Those are the parts to read, since Coq checks the rest. This check uses neither Node nor the certificates.`;
  const paragraphs = [
    '# Supplementary material',
    `${CREDIT}, version ${packageVersion()}. It can be checked without envyproof and with no network.`,
    '## What is proved',
    ...entries.map((entry, index) => section(entry, shown[index])),
    NOTATION,
    `## Checking with Node

\`\`\`sh
node verify.mjs ${entries.map(({ file }) => file).join(' ')}
\`\`\`

This needs Node 20 or later and no package. For each certificate it prints what is proved, or the step that fails. It exits
with 0 only if all are valid. \`verify.mjs\` is written to be read, and is the only code that has to be trusted.

A certificate is JSON, compressed with gzip if its name ends in \`.gz\`; there is no need to unpack it. It holds the values
that it is about. To compare them with a table in the paper, use the page below,
or add \`--instance TABLE.json\` to the command for one certificate.`,
    `## Checking in a browser

Open \`envyproof.html\`, and drop the certificates on it. It needs nothing installed and no network, and runs the same
verifier. It shows a small instance's values, and can compare them with a table that you paste from the paper.`,
    ...(coqFiles.length > 0 ? [withCoq] : []),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
