import type { JobSpec } from '../../jobs/job.js';
import { criterionToData, describeCriterion, needsLinearProgram } from '../../language/criterion.js';
import type { DefineOptions } from '../../language/definitions.js';
import { anyInstanceFromData } from '../../model/bundle-data.js';
import { formatValueList } from '../../model/value-list.js';
import { type ExhaustResult, grouped } from '../../prove/grid/exhaust.js';
import { countInstances, countShapes, type Grid, gridOfSpec, isRestricted } from '../../prove/grid/grid.js';
import { asFlags } from '../../question/flags.js';
import { formatJson } from '../../support/json-layout.js';
import { quotedForShell } from '../../support/shell.js';
import { counted, safe } from '../../support/words.js';
import { describeInstance, describeShape } from './instance.js';
import { recordedLines } from './recorded.js';
import { counterAllocationLines, describeRestrictions } from './search.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

const instancesIn = (count: bigint | string): string => counted(grouped(count), 'instance');

function sizeInWords(grid: Grid): string {
  const size = countInstances(grid);
  if (size !== undefined && size < 1e30) return instancesIn(size);
  const shapes = grid.allShapes ? `2^${grid.items - 1} × ` : '';
  return `${shapes}${grid.values.length}^${grid.shape.agents * grid.items} instances`;
}

function shapesInWords(grid: Grid): string {
  if (!grid.allShapes) return describeShape(grid.shape);
  const shapes = countShapes(grid);
  const count = shapes !== undefined && shapes < 1e9 ? grouped(shapes) : `2^${grid.items - 1}`;
  return describeShape(grid.shape).replace(/\d+ rounds?/, `every batch shape (${count})`);
}

/** What is about to be checked, and on how many instances. */
export function exhaustOpening(terminal: Terminal, spec: JobSpec): string[] {
  const grid = gridOfSpec(spec);
  const size = grid.shape.valuations ? '' : `: ${sizeInWords(grid)}`;
  const restrictions = describeRestrictions({ ...grid, tight: false });
  return [
    `Claim: ${grid.claim.statement}, where fair means ${describeCriterion(grid.criterion)}.`,
    `Grid: ${shapesInWords(grid)}, values ${formatValueList(grid.values)}${size}.`,
    ...(restrictions ? [`Only some count: those${restrictions.slice(1)}.`] : []),
  ].flatMap((line) => wrap(terminal, line, 0, 2));
}

function whereItHolds(grid: Grid, instances: string): string {
  if (!isRestricted(grid)) return `the claim holds on the whole grid of ${instancesIn(instances)}`;
  if (instances === '0') return 'the claim holds only because no instance of the grid is of the kind assumed';
  return `the claim holds on every instance of the kind assumed, and the grid has ${grouped(instances)} of them`;
}

export function exhaustLines(
  terminal: Terminal,
  spec: JobSpec,
  result: ExhaustResult,
  { out: savedAs, define, module }: DefineOptions & { out?: string; module?: unknown } = {},
): string[] {
  const grid = gridOfSpec(spec);
  const { claim, criterion, values } = grid;
  const { verdict, instances, instance, reason } = result;
  if (verdict === 'unknown') {
    return [
      verdictLine(terminal, verdict, `${reason}. The claim holds on the ${instancesIn(instances)} covered.`),
      ...recordedLines(terminal, result),
    ];
  }
  if (!instance) {
    const asRecorded = result.basis === 'recorded' ? 'as recorded, ' : '';
    const asked = [...grid.criterion.requirements, ...(claim.given?.requirements ?? [])];
    const isBeyondProve = asked.some((each) => needsLinearProgram(each, grid.shape.kind));
    const vacuous = claim.algorithm?.builtIn?.needsCommonValues && values.filter(({ n }) => n > 0n).length > 1;
    return [
      verdictLine(terminal, verdict, `${asRecorded}${whereItHolds(grid, instances)}.`),
      ...recordedLines(terminal, result),
      ...(vacuous ? ["That count includes the instances outside the algorithm's domain."] : []),
      `A grid is not a proof for other values${isBeyondProve ? '' : '; prove covers all of them'}.`,
    ];
  }
  const file = safe(quotedForShell(savedAs ?? 'FILE'));
  const command = claim.algorithm
    ? `allocate ${file} ${asFlags(module ? { module } : claim.algorithm.flags).join(' ')}`
    : `${claim.name === 'fair-exists' ? 'solve' : 'cycles'} ${file}`;
  const flags = asFlags({
    ...criterionToData(criterion),
    adjustments: claim.algorithm ? undefined : claim.adjustments,
    ...(define && { define }),
  }).join(' ');
  const howToSee = claim.given
    ? `To see why, save the output of --json as FILE and run: envyproof check FILE FILE ${flags}`
    : `To see why, ${savedAs ? '' : 'save it (--out FILE) and '}run: envyproof ${command} ${flags}`;
  return [
    verdictLine(
      terminal,
      verdict,
      `the claim fails on this instance (${describeInstance(anyInstanceFromData(instance))}):`,
    ),
    formatJson(instance).trimEnd(),
    ...counterAllocationLines(terminal, result, claim.name),
    howToSee.trimEnd(),
  ];
}
