import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Budget } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { readBytes } from '../support/files/bytes.js';
import { LIMITS, nestsTooDeeply, refuseLongerThan, TOO_DEEP } from '../support/limits.js';
import { packageVersion } from '../support/version.js';
import { CompletedUnits } from './completed-units.js';
import { isCounterexample } from './dispatcher.js';
import type { Job, JobSpec } from './job.js';
import * as schemas from './schemas.js';
import { MOST_SHARDS, placeOf, unitAt } from './shard.js';
import { specDifference } from './spec-difference.js';

// Files of every released version of this format must stay readable.
const FORMAT = 'envyproof-checkpoint';
const VERSION = 1;

const { natural } = schemas;
const route = z.array(z.tuple([natural, z.int().min(2)]));
const splitUnit = z.object({
  unit: natural,
  work: schemas.decimal,
  open: z.array(z.object({ part: z.unknown(), route })).min(1),
  payloads: z.array(z.object({ route, payload: z.unknown() })),
});
const content = z.object({
  /** The release that wrote it. */
  envyproof: z.string(),
  spec: schemas.spec,
  revision: natural,
  /** Null for a job without end. */
  units: natural.nullable(),
  shard: z.object({ index: z.int().min(1), count: z.int().min(1).max(MOST_SHARDS) }),
  /** From, to, work. */
  done: z.array(z.tuple([natural, natural, schemas.decimal])),
  payloads: schemas.payloads,
  splitUnits: z.array(splitUnit).optional(),
  find: z.object({ unit: natural, instance: schemas.instance }).optional(),
});

export interface SavedRun {
  path: string;
  envyproof: string;
  spec: JobSpec;
  revision: number;
  completed: CompletedUnits;
}

function checksumOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function formatCheckpoint(
  { spec, revision }: Job,
  { units, shard, spans, payloads, splitUnits, find }: CompletedUnits,
): string {
  const body: z.infer<typeof content> = {
    envyproof: packageVersion(),
    spec,
    revision,
    units: Number.isFinite(units) ? units : null,
    shard,
    done: spans.map(({ from, to, work }) => [from, to, String(work)]),
    payloads,
    splitUnits: splitUnits.length > 0 ? splitUnits : undefined,
    find,
  };
  const text = JSON.stringify({ format: FORMAT, version: VERSION, ...body });
  refuseLongerThan(LIMITS.fileBytes, text.length, 'the checkpoint');
  return `${text.slice(0, -1)},"checksum":"${checksumOf(text)}"}\n`;
}

export async function readCheckpoint(path: string): Promise<SavedRun> {
  try {
    return { path, ...parseCheckpoint((await readBytes(path)).toString()) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

function parseCheckpoint(text: string): Omit<SavedRun, 'path'> {
  const damaged = (sign: string): InputError => new InputError(`this checkpoint is damaged (${sign})`);
  let data: Record<string, unknown> | null = null;
  try {
    data = JSON.parse(text);
  } catch {
    if (text.includes(FORMAT)) throw damaged('it is cut short or garbled');
  }
  if (nestsTooDeeply(data)) throw new InputError(TOO_DEEP);
  if (data?.format !== FORMAT) {
    throw new InputError(`this is ${text === '' ? 'an empty file, ' : ''}not a checkpoint of envyproof`);
  }
  if (typeof data.version === 'number' && data.version > VERSION) {
    throw new InputError(`this checkpoint has format version ${data.version}, which needs a later envyproof`);
  }
  const { checksum, ...signed } = data;
  if (checksum !== checksumOf(JSON.stringify(signed))) throw damaged('its checksum does not match');
  const parsed = content.safeParse(data);
  if (!parsed.success) throw damaged(`${parsed.error.issues[0].path.join('.')} is not valid`);
  const { envyproof, spec, revision, units, shard, done, payloads, splitUnits = [], find } = parsed.data;
  const completed = new CompletedUnits(units ?? Number.POSITIVE_INFINITY, shard);
  completed.spans = done.map(([from, to, work]) => ({ from, to, work: BigInt(work) }));
  completed.payloads = payloads;
  completed.splitUnits = splitUnits;
  completed.find = find;
  if (!isConsistent(completed)) throw damaged('its units do not add up');
  return { envyproof, spec, revision, completed };
}

function isConsistent({ units, shard, spans, payloads, splitUnits, find, needed }: CompletedUnits): boolean {
  const isDone = (unit: number): boolean => {
    const place = placeOf(shard, unit);
    return unit < units && unitAt(shard, place) === unit && spans.some(({ from, to }) => from <= place && place < to);
  };
  return (
    shard.index <= shard.count &&
    spans.every(({ from, to }, index) => (spans[index - 1]?.to ?? 0) <= from && from < to && to <= needed) &&
    payloads.every(({ unit }) => isDone(unit)) &&
    new Set(payloads.map(({ unit }) => unit)).size === payloads.length &&
    splitUnits.every(
      ({ unit }, index) =>
        unit > (splitUnits[index - 1]?.unit ?? -1) &&
        unitAt(shard, placeOf(shard, unit)) === unit &&
        placeOf(shard, unit) < needed &&
        !isDone(unit),
    ) &&
    (!find || isDone(find.unit))
  );
}

/** Refuses results that are not of this very job, and re-checks their counterexample. */
export async function checkSavedRun(
  saved: SavedRun,
  job: Job,
  budget: Budget,
  warn: (sentence: string) => void,
): Promise<void> {
  const { path, completed } = saved;
  const differs = specDifference(saved.spec, job.spec, (what) =>
    warn(`${path} is used on the assumption that ${what}.`),
  );
  if (differs) throw new InputError(`${path}: this is the checkpoint of another job: ${differs}`);
  if (saved.revision !== job.revision || completed.units !== job.units) {
    throw new InputError(
      `${path}: envyproof ${saved.envyproof} split this job into other units; use that version, or start afresh`,
    );
  }
  if (completed.find && !(await isCounterexample(job, completed.find.instance, budget))) {
    throw new InputError(`${path}: this checkpoint is damaged (its counterexample does not refute the claim)`);
  }
}
