import { dataToPlain } from '../model/data.js';
import { type AnyInstance, type AnyInstanceData, rowsOf } from '../model/instance.js';
import { parseData } from '../model/plain-data.js';
import { formatRational, ONE, type Rational, rational } from '../model/rational.js';
import { sum } from '../support/lists.js';
import { readAnyInstance } from '../verifier/core/bundle-values.js';
import { readData } from '../verifier/core/data.js';
import type { Fraction } from '../verifier/core/input.js';
import type { GivenInstance } from '../verifier/files/comparison.js';
import type { Certificate } from './certificate.js';

/** The instance of a valid certificate, as the verifier read it. For a family, that is its pattern. */
export function instanceIn(certificate: Certificate): AnyInstance | undefined {
  if (certificate.instance === undefined) return undefined;
  const stated = readAnyInstance(certificate.instance, certificate.version);
  const { kind, future, delta, batches } = stated.calendar;
  const rows = (stated.bundleValues ?? stated.values).map((row) => row.map((value) => rational(...value)));
  return {
    kind,
    model: future ? 'future' : 'cumulative',
    delta: rational(...delta),
    weights: stated.weights.map((weight) => rational(...weight)),
    ...parseData((certificate.instance as AnyInstanceData).data, stated.agents, stated.items),
    agents: stated.agents,
    items: stated.items,
    batches,
    ...(stated.bundleValues ? { bundleValues: rows } : { values: rows }),
  };
}

const MOST_VALUES = 200;
const CHARACTERS_A_VALUE = 10;

/** How many values a valid certificate's instance has, without reading it again, which may take as long as its check. */
export function countValuesIn({ instance }: Certificate): number {
  const { values = [], bundleValues = values } = (instance ?? {}) as Record<string, unknown[][]>;
  return sum(bundleValues.map((row) => row.length));
}

/** The instance, if its values are few and short enough to print. */
export function smallInstanceIn(certificate: Certificate, mostValues = MOST_VALUES): AnyInstance | undefined {
  if (countValuesIn(certificate) > mostValues) return undefined;
  const instance = instanceIn(certificate);
  const characters = instance ? rowsOf(instance).flat().map(formatRational).join('').length : 0;
  return characters <= mostValues * CHARACTERS_A_VALUE ? instance : undefined;
}

/** The instance as the verifier compares it with a certificate's. */
export function asGiven(instance: AnyInstance): GivenInstance {
  const { kind, model, delta, batches, agents, items, weights } = instance;
  const fraction = ({ s, n, d }: Rational): Fraction => [s * n, d];
  const shares: readonly Rational[] = weights ?? agents.map(() => ONE);
  const total = shares.reduce((sum, share) => sum.add(share));
  return {
    agents,
    items,
    calendar: {
      kind,
      goods: kind !== 'chores',
      future: model === 'future',
      delta: fraction(delta),
      batches: [...batches],
    },
    weights: shares.map((share) => fraction(share.div(total))),
    data: readData(instance.data && dataToPlain(instance.data), agents.length, items.length, 'data'),
    values: rowsOf(instance).map((row) => row.map(fraction)),
    ofBundles: instance.bundleValues !== undefined,
    feasible: instance.feasible,
  };
}
