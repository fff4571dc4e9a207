import { memberOf } from '../model/family.js';
import type { Instance } from '../model/instance.js';
import { formatRational, ONE, type Rational, rational } from '../model/rational.js';
import { formatBatches } from '../model/shape.js';
import { sum } from '../support/lists.js';
import { counted, quoted } from '../support/words.js';
import { KINDS, readInstance } from '../verifier/core/instance.js';
import { KnownValues } from '../verifier/core/known-values.js';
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
const MOST_CHARACTERS = 2000;

/** The same, if its values are few and short enough to print. */
export function smallInstanceIn(certificate: Certificate): Instance | undefined {
  // They are counted first, since reading a large instance again would take as long as checking it did.
  const rows = (certificate.instance as { values: unknown[][] } | undefined)?.values ?? [];
  if (sum(rows.map((row) => row.length)) > MOST_VALUES) return undefined;
  const instance = instanceIn(certificate);
  const characters = instance?.values.flat().map(formatRational).join('').length ?? 0;
  return characters <= MOST_CHARACTERS ? instance : undefined;
}

/** Why a valid certificate is not about the instance, or undefined if it is. Names play no part. */
export function whyNotAbout(certificate: Certificate, given: Instance): string | undefined {
  const own = instanceIn(certificate);
  if (!own) return 'the certificate is about many instances at once, not about one';
  const difference = firstDifference(own, given);
  if (!difference || certificate.claim !== 'family') return difference;
  const agents = given.agents.length;
  const { from } = certificate.proof as { from: number };
  if (agents < from) return `the certificate's family starts at ${counted(from, 'agent')}`;
  return firstDifference(memberOf(own, agents), given);
}

function sharesOf({ agents, weights }: Instance): string {
  const given: readonly Rational[] = weights ?? agents.map(() => ONE);
  const total = given.reduce((sum, weight) => sum.add(weight));
  return given.map((weight) => formatRational(weight.div(total))).join(', ');
}

function firstDifference(own: Instance, given: Instance): string | undefined {
  const differs = (what: string, of: (instance: Instance) => string | number): string | undefined =>
    of(own) === of(given) ? undefined : `${what} ${of(own)} in the certificate, but ${of(given)} in the instance`;
  const inShape =
    differs('the number of agents is', ({ agents }) => agents.length) ??
    differs('the number of items is', ({ items }) => items.length) ??
    differs('the batches are', ({ batches }) => formatBatches(batches)) ??
    differs('the kind is', ({ kind }) => kind) ??
    differs('the model is', ({ model }) => model) ??
    differs('δ is', ({ delta }) => formatRational(delta)) ??
    differs('the weights are', sharesOf);
  if (inShape) return inShape;
  for (const [agent, row] of given.values.entries()) {
    const item = row.findIndex((value, place) => !value.equals(own.values[agent][place]));
    if (item < 0) continue;
    const what = `the value of ${quoted(given.items[item])} to ${quoted(given.agents[agent])} is`;
    return differs(what, ({ values }) => formatRational(values[agent][item]));
  }
  return undefined;
}
