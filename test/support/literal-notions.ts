// Each notion and class of the library, written out by hand. `held[holder]` lists the items of a bundle, and
// `values[agent][item]` are fractions.
import Fraction from 'fraction.js';

export const total = (values) => values.reduce((sum, value) => sum.add(value), new Fraction(0));
const without = (bundle, index) => bundle.filter((_, other) => other !== index);
const asIs = (bundle, test) => test(bundle);
const someRemoval = (bundle, test) => test(bundle) || bundle.some((_, index) => test(without(bundle, index)));
const anyRemoval = (bundle, test) => bundle.every((_, index) => test(without(bundle, index)));

/** Whether `test` passes on the bundle once items are removed as the notion says. */
export const UP_TO = {
  ef1: someRemoval,
  prop1: someRemoval,
  ef2: (bundle, test) => someRemoval(bundle, (rest) => someRemoval(rest, test)),
  efx0: anyRemoval,
  efx: (bundle, test) => bundle.every((value, index) => value.equals(0) || test(without(bundle, index))),
};

/** Every way to put the entries into `count` numbered parts. */
export function deals(entries, count) {
  return entries.reduce(
    (all, entry) => all.flatMap((parts) => parts.map((part, index) => parts.with(index, [...part, entry]))),
    [Array.from({ length: count }, () => [])],
  );
}

const seen = ({ values, held }, viewer, holder) => held[holder].map((item) => values[viewer][item]);
const everything = (scene, viewer) => scene.held.flatMap((_, holder) => seen(scene, viewer, holder));
const eachAgent = (test) => (scene) => scene.held.every((_, i) => test(scene, i));
const eachPair = (test) => eachAgent((scene, i) => scene.held.every((_, j) => i === j || test(scene, i, j)));

function compares(scene, own, other, upTo) {
  return scene.kind === 'chores'
    ? upTo(own, (rest) => total(rest).mul(scene.alpha).lte(total(other)))
    : upTo(other, (rest) => total(own).gte(total(rest).mul(scene.alpha)));
}

const envyFree = (upTo) => eachPair((scene, i, j) => compares(scene, seen(scene, i, i), seen(scene, i, j), upTo));
const equitable = (upTo) => eachPair((scene, i, j) => compares(scene, seen(scene, i, i), seen(scene, j, j), upTo));

const proportional = (upTo, shareOf = (scene) => new Fraction(1, scene.held.length)) =>
  eachAgent((scene, i) => {
    const all = total(everything(scene, i));
    const share = all.mul(shareOf(scene, i));
    if (scene.kind === 'chores') return compares(scene, seen(scene, i, i), [share], upTo);
    const outside = scene.held.flatMap((_, j) => (j === i ? [] : seen(scene, i, j)));
    return upTo(outside, (rest) => all.sub(total(rest)).gte(share.mul(scene.alpha)));
  });

function getsMaximinShare(scene, i, values, parts) {
  const sign = scene.kind === 'chores' ? -1 : 1;
  const ascending = (amounts) => amounts.toSorted((a, b) => sign * a.compare(b));
  const share = ascending(deals(values, parts).map((deal) => ascending(deal.map(total))[0])).at(-1);
  return compares(scene, seen(scene, i, i), [share], asIs);
}

const mixedEf1 = eachPair((scene, i, j) => {
  const [own, other] = [seen(scene, i, i), seen(scene, i, j)];
  return (
    someRemoval(own, (rest) => total(rest).gte(total(other))) ||
    someRemoval(other, (rest) => total(own).gte(total(rest)))
  );
});

export const NOTIONS = {
  ef: envyFree(asIs),
  ef1: (scene) => (scene.kind === 'mixed' ? mixedEf1 : envyFree(someRemoval))(scene),
  ef2: envyFree(UP_TO.ef2),
  efx: envyFree(UP_TO.efx),
  efx0: envyFree(anyRemoval),
  prop: proportional(asIs),
  prop1: proportional(someRemoval),
  propx: proportional(anyRemoval),
  wpropx: proportional(anyRemoval, (scene, i) => scene.weights[i]),
  eq1: equitable(someRemoval),
  eqx: equitable(anyRemoval),
  wef1: eachPair((scene, i, j) => {
    const [own, other] = [i, j].map((holder) =>
      seen(scene, i, holder).map((value) => value.div(scene.weights[holder])),
    );
    return compares(scene, own, other, someRemoval);
  }),
  mms: eachAgent((scene, i) => getsMaximinShare(scene, i, everything(scene, i), scene.held.length)),
  pmms: eachPair((scene, i, j) => getsMaximinShare(scene, i, [...seen(scene, i, i), ...seen(scene, i, j)], 2)),
  'sd-ef1': eachPair((scene, i, j) =>
    everything(scene, i).every((bar) => {
      const [own, other] = [i, j].map((holder) => seen(scene, i, holder).filter((value) => value.gte(bar)).length);
      return scene.kind === 'chores' ? own <= other + 1 : other <= own + 1;
    }),
  ),
  po: (scene) =>
    !deals(scene.held.flat(), scene.held.length).some((held) => {
      const gains = held.map((_, i) => total(seen({ ...scene, held }, i, i)).compare(total(seen(scene, i, i))));
      const signed = gains.map((gain) => (scene.kind === 'chores' ? -gain : gain));
      return signed.every((gain) => gain >= 0) && signed.some((gain) => gain > 0);
    }),
};

const distinct = (values) => new Set(values.map((value) => value.toFraction())).size;
const columns = (values) => values[0].map((_, item) => values.map((row) => row[item]));

export const CLASSES = {
  identical: (values) => columns(values).every((column) => distinct(column) === 1),
  binary: (values) => values.flat().every((value) => value.equals(0) || value.equals(1)),
  'bi-valued': (values) => distinct(values.flat()) <= 2,
  'generalized-binary': (values) =>
    columns(values).every((column) => distinct(column.filter((value) => !value.equals(0))) <= 1),
  'same-order': (values) =>
    columns(values).every((g) =>
      columns(values).every((h) => g.every((x, i) => x.gte(h[i])) || g.every((x, i) => x.lte(h[i]))),
    ),
  // Additive values are in all four.
  submodular: () => true,
  supermodular: () => true,
  subadditive: () => true,
  superadditive: () => true,
  'equal-totals': (values) => distinct(values.map(total)) === 1,
};
