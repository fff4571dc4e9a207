import type { Instance } from '../model/instance.js';
import { formatRational, ONE, type Rational, rational } from '../model/rational.js';
import { sum } from '../support/lists.js';
import type { Fraction } from '../verifier/core/input.js';
import { KINDS, readInstance } from '../verifier/core/instance.js';
import { KnownValues } from '../verifier/core/known-values.js';
import type { GivenInstance } from '../verifier/files/comparison.js';
import type { Certificate } from './certificate.js';

/** The instance of a valid certificate, as the verifier read it. For a family, that is its pattern. */
export function instanceIn(certificate: Certificate): Instance | undefined {
  if (certificate.instance === undefined) return undefined;
  const stated = readInstance(certificate.instance, certificate.version, KINDS);
  const { kind, future, delta, batches } = stated.calendar;
  return {
    kind,
    model: future ? 'future' : 'cumulative',
    delta: rational(...delta),
    weights: stated.weights.map((weight) => rational(...weight)),
    agents: stated.agents,
    items: new KnownValues(stated).items.map(({ name }) => name),
    batches,
    values: stated.values.map((row) => row.map((value) => rational(...value))),
  };
}

const MOST_VALUES = 200;
const CHARACTERS_A_VALUE = 10;

/** How many values a valid certificate's instance has, without reading it again, which may take as long as its check. */
export function countValuesIn({ instance }: Certificate): number {
  return sum(((instance as { values: unknown[][] } | undefined)?.values ?? []).map((row) => row.length));
}

/** The instance, if its values are few and short enough to print. */
export function smallInstanceIn(certificate: Certificate, mostValues = MOST_VALUES): Instance | undefined {
  if (countValuesIn(certificate) > mostValues) return undefined;
  const instance = instanceIn(certificate);
  const characters = instance?.values.flat().map(formatRational).join('').length ?? 0;
  return characters <= mostValues * CHARACTERS_A_VALUE ? instance : undefined;
}

/** The instance as the verifier compares it with a certificate's. */
export function asGiven({ kind, model, delta, batches, agents, items, weights, values }: Instance): GivenInstance {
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
    values: values.map((row) => row.map(fraction)),
  };
}
