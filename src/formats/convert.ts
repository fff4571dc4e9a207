import { match } from 'ts-pattern';
import { bundlesToModel, requireAdditive } from '../model/bundle-values.js';
import { type AnyInstance, instanceToData, type Model } from '../model/instance.js';
import type { NumberData } from '../model/rational.js';
import { toModel } from '../model/reduction.js';
import { parseSetting } from '../model/shape.js';
import { InputError } from '../support/errors.js';
import { formatJson } from '../support/json-layout.js';
import { LIMITS } from '../support/limits.js';
import { oneOf, quoted } from '../support/words.js';
import { writeBundleCsv, writeBundleLatex } from './bundle-export.js';
import { type Written, writeCsv, writeFairpyx } from './export.js';
import { latexTable, nameCell, unusualCharacterWarning } from './latex.js';
import { cellText } from './pasted/latex-table.js';
import { unguarded } from './table/keywords.js';

export const OUTPUT_FORMATS = ['json', 'csv', 'fairpyx', 'latex'] as const;
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];

export interface Target {
  /** `future` if only `toDelta` is given. */
  toModel?: Model;
  /** The instance's own δ by default. */
  toDelta?: NumberData;
}

/** The instance in the target's model and at its δ, with the same fair allocations. */
export function carry(instance: AnyInstance, { toModel: model, toDelta }: Target): AnyInstance {
  if (model === undefined && toDelta === undefined) return instance;
  const given = parseSetting({ model, delta: toDelta });
  const delta = given.model === 'future' && toDelta === undefined ? instance.delta : given.delta;
  if (given.model === instance.model && delta.equals(instance.delta)) return instance;
  const digitsOf = ({ d }: { d: bigint }): number => (d < 1e300 ? Math.log10(Number(d)) : String(d).length);
  if (2 * (instance.batches.length - 1) * (digitsOf(delta) + digitsOf(instance.delta)) > LIMITS.digits) {
    throw new InputError(
      `powers of δ over ${instance.batches.length} rounds would take the values past the limit of ${LIMITS.digits} digits`,
    );
  }
  const target = { model: given.model, delta };
  return instance.bundleValues ? bundlesToModel(instance, target) : toModel(instance, target);
}

export function writeInstance(instance: AnyInstance, format: OutputFormat = 'json'): Written {
  const { text, warnings } = writeAs(instance, format);
  const lost = [instance.data && 'data', instance.feasible && 'constraints'].filter(Boolean).join(' and ');
  const isTable = format === 'csv' || format === 'latex';
  return {
    text,
    warnings: lost && isTable ? [...warnings, `A table does not hold the instance's ${lost}. JSON does.`] : warnings,
  };
}

function writeAs(instance: AnyInstance, format: OutputFormat): Written {
  return match(oneOf('the output format', format, OUTPUT_FORMATS))
    .with('json', () => ({ text: formatJson(instanceToData(instance)), warnings: [] }))
    .with('csv', () => (instance.bundleValues ? writeBundleCsv(instance) : writeCsv(instance)))
    .with('fairpyx', () => writeFairpyx(requireAdditive(instance, 'the fairpyx format')))
    .with('latex', () => {
      const altered = alteredName(instance);
      const written = instance.bundleValues ? writeBundleLatex(instance) : { text: latexTable(instance), warnings: [] };
      const warnings = [
        ...written.warnings,
        unusualCharacterWarning([...instance.agents, ...instance.items]),
        altered &&
          `The name ${quoted(altered)} will read back changed: LaTeX loses extra spaces and control characters.`,
      ];
      return {
        text: written.text,
        warnings: warnings.filter((warning) => typeof warning === 'string'),
      };
    })
    .exhaustive();
}

/** The format that a file's name promises. */
export function formatOfName(path = ''): OutputFormat {
  const extension = /\.(\w+)$/.exec(path)?.[1].toLowerCase();
  if (extension === 'xlsx' || extension === 'tsv') {
    throw new InputError(`${path}: .${extension} files are read but not written; use .csv`);
  }
  return extension === 'csv' ? 'csv' : extension === 'tex' ? 'latex' : 'json';
}

/** The first name that LaTeX prints otherwise, and that so reads back changed. */
function alteredName({ agents, items }: AnyInstance): string | undefined {
  return [...agents, ...items].find((name) => unguarded(cellText(nameCell(name, 'item'))) !== name);
}
