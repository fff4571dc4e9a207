// The algorithms that may run: those that a command line, or a call of the library, has named. A spec from a
// checkpoint or a queue holds only an identity, which is looked up here and never started.

import { AsyncLocalStorage } from 'node:async_hooks';
import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '../../model/instance-data.js';
import { AlgorithmError, InputError } from '../../support/errors.js';
import { describeIdentity, type Identity, type OwnAlgorithm } from './own-algorithm.js';

export interface Named {
  algorithm: OwnAlgorithm;
  /** A module's file, as it was given. */
  path?: string;
}

/** Calls of the library may overlap, and each sees its own. */
const named = new AsyncLocalStorage<readonly Named[]>();

export function whileNamed<T>(algorithms: readonly Named[], work: () => T): T {
  return named.run(algorithms, work);
}

/** Another machine may keep a module under another name, and a job of 0.2.0 has no `filesChecksum`. */
function isSame(own: Identity, wanted: Identity): boolean {
  if (!('command' in wanted)) return 'moduleChecksum' in own && own.moduleChecksum === wanted.moduleChecksum;
  return isDeepStrictEqual({ ...own, ...wanted }, own);
}

const findNamed = (identity: Identity): Named | undefined =>
  named.getStore()?.find(({ algorithm }) => isSame(algorithm.identity, identity));

function whyNotNamed(identity: Identity): string {
  const flag = 'command' in identity ? '--program' : '--module';
  return named.getStore()?.length
    ? `the job is about ${describeIdentity(identity)}, and the algorithm named here is another one, or has changed since`
    : `the job is about ${describeIdentity(identity)}, which is run only if this command line names it with ${flag}`;
}

/** The algorithm that a spec identifies if it was named, or one that refuses to run if none was. */
export function algorithmOf(data: unknown): OwnAlgorithm {
  const identity = parseIdentity(data);
  const refusal = whyNotNamed(identity);
  if (named.getStore()?.length && !findNamed(identity)) throw new AlgorithmError(refusal);
  return (
    findNamed(identity)?.algorithm ?? {
      identity,
      answered: { allocations: 0, nulls: 0 },
      allocate: () => Promise.reject(new AlgorithmError(refusal)),
      close: async () => {},
    }
  );
}

export function parseIdentity(data: unknown): Identity {
  const { command, scriptChecksum, filesChecksum, moduleName, moduleChecksum } = isRecord(data)
    ? data
    : ({} as Record<string, unknown>);
  if (typeof command === 'string' && typeof scriptChecksum === 'string') {
    return { command, scriptChecksum, ...(typeof filesChecksum === 'string' && { filesChecksum }) };
  }
  if (typeof moduleName === 'string' && typeof moduleChecksum === 'string') return { moduleName, moduleChecksum };
  throw new InputError('it does not say which algorithm it is about');
}

/** The flags that name this algorithm on a command line. */
export function flagsOf(identity: Identity): { program: string } | { module: string } {
  return 'command' in identity
    ? { program: identity.command }
    : { module: findNamed(identity)?.path ?? (/js$/.test(identity.moduleName) ? identity.moduleName : 'FILE.mjs') };
}

/** For a queue's worker: tells why it cannot serve a spec with what is named now, if it cannot. */
export function whyNotServed(): (spec: object) => string | undefined {
  const algorithms = named.getStore() ?? [];
  return (spec) => {
    const question = Object.values(spec).find((part) => isRecord(part) && 'own' in part);
    const identity = question && parseIdentity(question.own);
    return identity && whileNamed(algorithms, () => (findNamed(identity) ? undefined : whyNotNamed(identity)));
  };
}
