// Random well-sorted definitions, as text. They use every form of the language, and are cheap on up to five items.

import fc from 'fast-check';
import { Definitions } from '../../src/language/definitions.js';
import { traitsOf } from '../../src/language/traits.js';
import { Random } from '../../src/support/random.js';

function formulaFrom(seed, role) {
  const random = new Random(seed);
  const pick = (list) => list[random.below(list.length)];
  const choose = (...makers) => pick(makers.filter(Boolean))();
  const rounding = ['', 'floor', 'ceil'][seed % 3];
  const notion = role === 'notion';
  let [names, exponential] = [0, false];
  const fresh = (scope, sort, letter) => {
    const name = `${letter}${++names}`;
    return [name, { ...scope, [sort]: [...scope[sort], name] }];
  };

  const set = (scope, depth) =>
    choose(
      () => 'items',
      ...Array(4).fill(notion && (() => `bundle(${pick(scope.agent)})`)),
      scope.item.length > 0 && (() => `{${pick(scope.item)}}`),
      ...Array(2).fill(scope.set.length > 0 && (() => pick(scope.set))),
      ...Array(2).fill(scope.allocation.length > 0 && (() => `${pick(scope.allocation)}(${pick(scope.agent)})`)),
      depth > 0 &&
        (() => `(${set(scope, depth - 1)} ${pick('+--')} ${random.below(8) ? set(scope, depth - 1) : '{}'})`),
      depth > 0 && scope.item.length > 0 && (() => `(${set(scope, depth - 1)} - {${pick(scope.item)}})`),
      depth > 0 &&
        (() => {
          const [name, inner] = fresh(scope, 'item', 'h');
          return `{${name} in ${set(scope, 0)}: ${random.below(2) ? `v(${pick(scope.agent)}, ${name}) ${pick(ORDERS)} ${value(inner, 0)}` : atom(inner, 0)}}`;
        }),
    );
  const constant = (scope, depth) =>
    choose(
      () => pick(['1', '2', '0.5', '3']),
      () => pick(['n', notion ? 'alpha' : '1']),
      () => `size(${set(scope, depth)})`,
      () => (scope.item.length > 0 && random.below(2) ? `round(${pick(scope.item)})` : `weight(${pick(scope.agent)})`),
      depth > 0 && (() => `${rounding}(${constant(scope, 0)} ${pick('+-*/')} ${constant(scope, 0)})`),
    );
  const value = (scope, depth) => {
    const viewer = random.below(4) ? scope.agent[0] : pick(scope.agent);
    return choose(
      ...Array(4).fill(() => `v(${viewer}, ${set(scope, depth)})`),
      scope.item.length > 0 && (() => `v(${viewer}, ${pick(scope.item)})`),
      depth > 0 && (() => `(${value(scope, 0)} ${pick('+-')} ${value(scope, 0)})`),
      depth > 0 &&
        (() => (random.below(6) ? `${value(scope, 0)} ${pick('*/')} ${constant(scope, 1)}` : `-${value(scope, 0)}`)),
      depth > 0 && notion && (() => `alpha * ${value(scope, 0)}`),
    );
  };
  const atom = (scope, depth) =>
    choose(
      ...Array(3).fill(() => `${value(scope, depth)} ${pick(ORDERS)} ${value(scope, depth)}`),
      ...Array(3).fill(
        notion &&
          (() => `v(${scope.agent[0]}, bundle(${scope.agent[0]})) ${pick(['>=', '>=', '<='])} ${value(scope, depth)}`),
      ),
      () => `${value(scope, depth)} ${pick(ORDERS)} ${notion ? '0' : pick(['0', '1', '2', constant(scope, 0)])}`,
      () => `size(${set(scope, depth)}) ${pick(ORDERS)} ${constant(scope, depth)}`,
      () =>
        choose(
          () => `${pick(scope.agent)} ${pick(['=', '!='])} ${pick(scope.agent)}`,
          () => `${set(scope, depth)} ${pick(['=', '!='])} ${set(scope, 0)}`,
          scope.item.length > 0 && (() => `${pick(scope.item)} in ${set(scope, depth)}`),
          scope.item.length > 1 && (() => `${pick(scope.item)} != ${pick(scope.item)}`),
          () => `meets("${notion ? pick(['ef1', 'ef', 'prop']) : pick(['identical', 'binary', 'same-order'])}")`,
        ),
    );
  const quantified = (scope, depth, sort, letter, range, body = formula) => {
    const [name, inner] = fresh(scope, sort, letter);
    return `(${pick(['all', 'some'])} ${name} in ${range}: ${body(inner, depth - 1)})`;
  };
  const large = (scope, depth) => {
    exponential = true;
    const parts = (inner) => quantified(inner, 1, 'set', 'S', inner.partition.at(-1));
    return choose(
      () => quantified(scope, depth, 'set', 'S', `subsets(${set(scope, 1)})`),
      () =>
        quantified(
          scope,
          depth,
          'partition',
          'P',
          `partitions(${set(scope, 1)}, ${pick(['2', 'n', 'n - 1', `${rounding || 'floor'}(n / 2)`])})`,
          parts,
        ),
      () => quantified(scope, 1, 'allocation', 'B', 'allocations'),
    );
  };
  function formula(scope, depth) {
    if (depth === 0) return atom(scope, 1);
    return choose(
      () => atom(scope, 1),
      () => (random.below(3) ? formula(scope, depth - 1) : `not ${formula(scope, depth - 1)}`),
      ...Array(3).fill(
        () => `(${formula(scope, depth - 1)} ${pick(['or', 'or', 'and', 'implies'])} ${formula(scope, depth - 1)})`,
      ),
      ...Array(2).fill(() => quantified(scope, depth, 'item', 'g', set(scope, 1))),
      () => quantified(scope, depth, 'agent', 'k', 'agents'),
      !exponential && (() => large(scope, depth)),
    );
  }

  const agent = random.below(2) ? ['i', 'j'] : ['i'];
  const scope = { agent, item: [], set: [], partition: [], allocation: [] };
  return `${random.below(6) ? 'all' : 'some'} ${agent.join(', ')} in agents: ${formula(scope, 2)}`;
}

const ORDERS = ['>=', '>=', '<=', '<=', '>', '<', '=', '!='];
const seeds = fc.noBias(fc.noShrink(fc.nat()));

/** The text of a notion called `mine`, and of a class called `ours`, for all kinds. */
export const notionTexts = seeds.map((seed) => `notion mine "Mine": ${formulaFrom(seed, 'notion')}`);
export const classTexts = seeds.map((seed) => `class ours "ours": ${formulaFrom(seed, 'class')}`);

const scopes = fc.constantFrom('', '', '@each-batch', '@overall');

function requirementOn(concept, kind) {
  const hasFactor = JSON.stringify(concept.definitionFor(kind).formula).includes('"alpha"');
  return fc
    .tuple(hasFactor ? fc.constantFrom('', '', ':1/2', ':3/4') : fc.constant(''), scopes)
    .map(([factor, scope]) => `${concept.name}${factor}${scope}`);
}

/** Such notions are tested in solve/outcomes.test.ts. */
const isForOutcomes = (concept) =>
  readsData(concept) || hasUnknowns(concept) || ['charity', 'one-left'].includes(concept.name);

export const hasUnknowns = (concept) => traitsOf(concept.definitionFor(concept.kinds()[0])).usesUnknowns;

export const readsData = (concept) => traitsOf(concept.definitionFor(concept.kinds()[0])).usesData;

/** The options `require` for one or two notions of the library that are defined for the kind. */
export function libraryRequirements(kind, maxLength = 2) {
  const notions = Definitions.of()
    .all()
    .filter((concept) => concept.role === 'notion' && concept.kinds().includes(kind) && !isForOutcomes(concept));
  const requirement = fc.constantFrom(...notions).chain((concept) => requirementOn(concept, kind));
  return fc.record({ require: fc.array(fc.noBias(requirement), { minLength: 1, maxLength }) });
}

/** The options `define` and `require` for a random notion. */
export function randomRequirements(kind) {
  return notionTexts.chain((define) =>
    requirementOn(Definitions.of({ define }).named('mine'), kind).map((text) => ({ define, require: [text] })),
  );
}

export const anyRequirements = (kind) => fc.oneof(libraryRequirements(kind), randomRequirements(kind));
