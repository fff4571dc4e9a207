import { match } from 'ts-pattern';
import type { JobResult } from '../../api/job-kinds.js';
import type { JobSpec } from '../../jobs/job.js';
import type { ProveSpec } from '../../prove/prove.js';
import { parseTarget } from '../../question/target.js';
import type { SearchSpec } from '../../search/plan-search.js';
import { counted } from '../../support/words.js';
import { exhaustLines, exhaustOpening } from './exhaust.js';
import { proveHeading, proveLines } from './prove.js';
import { searchHeading, searchLines } from './search.js';
import type { Terminal } from './terminal.js';

/** What the command that ran the shards would have printed, under a line on what was merged. */
export function mergeLines(
  terminal: Terminal,
  spec: JobSpec,
  result: JobResult,
  shards: { given: number; all: number },
): string[] {
  const lines = match(result)
    .with({ command: 'search' }, (found) => {
      const { target, seed } = spec as SearchSpec;
      return [...searchHeading(terminal, parseTarget(target), seed), ...searchLines(terminal, found)];
    })
    .with({ command: 'exhaust' }, (swept) => [
      ...exhaustOpening(terminal, spec),
      ...exhaustLines(terminal, spec, swept),
    ])
    .with({ command: 'prove' }, (proved) => {
      const target = parseTarget((spec as ProveSpec).target);
      return [...proveHeading(terminal, target), ...proveLines(terminal, target, proved)];
    })
    .exhaustive();
  return [`Merged ${shards.given} of ${counted(shards.all, 'shard')} of a run of ${result.command}.`, ...lines];
}
