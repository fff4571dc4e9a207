// A referee. It reads a written proof from its text alone, and throws at the first line that is wrong or case that is
// missing. It is told the question, and shares no logic with the writer.
import assert from 'node:assert/strict';
import Fraction from 'fraction.js';
import { literally } from '../support/literal-formula.js';
import { deals, total } from '../support/literal-notions.js';

const RELATIONS = { '<': [-1], '\\le': [-1, 0], '=': [0], '\\ne': [-1, 1], '\\ge': [0, 1], '>': [1] };
const NUMBER = String.raw`-?[\d./]+`;
const number = (text) => new Fraction(text.replaceAll('$', ''));
const same = (left, right, what) => assert(new Fraction(left).equals(right), `${what}: ${left} is not ${right}`);
const symbolsIn = (text) => text.replace('\\emptyset', '').match(/[A-Za-z](_\d|_\{\d+\})?/g) ?? [];
const subsets = (items) => deals(items, 2).map(([subset]) => subset);
const partsOf = (tree) => [tree, ...(tree.range ? [tree.range, tree.body] : (tree.args ?? [])).flatMap(partsOf)];

/** Either form, as paragraphs and tables without their markup. */
function blocksOf(text) {
  const plain = text
    .replace(/\\allowbreak ?/g, ' ')
    .replace(/\\textbf\{(.*?)\}|\*\*(.*?)\*\*/g, (_, one, other) => (one ?? other).replaceAll('~', ' '))
    .replace(/ +/g, ' ');
  return plain.split('\n\n').map((block) => {
    const lines = block.split('\n');
    const rows = block.startsWith('|')
      ? lines.toSpliced(1, 1).map((line) => line.slice(1, -1).split('|'))
      : lines.filter((line) => line.endsWith('\\\\')).map((line) => line.slice(0, -2).split(/(?<!\\)&/));
    return rows.length > 0 ? rows.map((row) => row.map((cell) => cell.trim())) : block;
  });
}

class Referee {
  /** `conditions` have `formula`, `factor` and `scope`. For a family the instance is its pattern. */
  constructor(text, instance, conditions) {
    Object.assign(this, { instance, conditions, blocks: blocksOf(text) });
    this.prose = this.blocks.filter((block) => typeof block === 'string').join('\n');
    this.from = Number(/For every \$n \\ge (\d+)\$/.exec(this.prose)?.[1] ?? 0);
    this.partial = this.prose.includes('or leaves it unallocated');
    this.readValues();
    this.checkData();
    this.checkStatement();
  }

  /** The model, the weights, and each requirement's factor and scope. */
  checkStatement() {
    const { conditions, instance, prose } = this;
    const rounds = instance.batches.length;
    const window = instance.model === 'future' ? `rounds $t$ to ${rounds}` : 'rounds 1 to $t$';
    assert(rounds === 1 || prose.includes(`is that of ${window}`), 'the rounds that count');
    if (conditions.some(({ formula }) => partsOf(formula).some(({ op }) => op === 'weight'))) {
      const stated = /weights are \$w = \((.*?)\)/.exec(prose)[1].split(', ');
      const { weights } = this.scene(
        {},
        [],
        instance.agents.map(() => []),
      );
      for (const [agent, weight] of weights.entries()) same(stated[agent], weight, 'a weight');
    }
    const scopes = { 'every-round': ' at every round', 'each-batch': ' within each batch', overall: ' overall' };
    const asked = conditions.map(
      ({ factor, scope }) =>
        `${factor.equals(1) ? '' : `\\$${factor.toFraction()}\\$-`}[^$]+${rounds > 1 ? scopes[scope] : ''}`,
    );
    assert.match(prose, new RegExp(`^Theorem\\. .*? is ${asked.join(' and ')}\\.[}*]$`, 'm'));
  }

  /** The first tables must be the instance's, and any after them its values under the stated discount. */
  readValues() {
    const { instance, blocks } = this;
    const rounds = instance.batches.flatMap((size, round) => Array(size).fill(round + 1));
    const discountAt = blocks.findIndex((block) => block.includes('No comparison changes'));
    const columnsOf = (some) =>
      some
        .filter((block) => Array.isArray(block) && block[0][0] === '')
        .flatMap((rows) => rows[0].map((_, column) => rows.map((row) => row[column])).slice(1))
        .map((cells) => ({
          symbols: symbolsIn(cells[0]),
          round: instance.batches.length > 1 ? Number(cells[1]) : 1,
          values: cells.slice(-instance.agents.length).map(number),
        }));
    const given = columnsOf(discountAt < 0 ? blocks : blocks.slice(0, discountAt));
    const singles = given.filter(({ symbols }) => symbols.length === 1);
    const offset = instance.model === 'future' ? rounds.length - singles.length : 0;
    this.itemOf = new Map(singles.map(({ symbols }, place) => [symbols[0], place + offset]));
    this.items = [...this.itemOf.values()];
    this.rounds = rounds;
    for (const [place, { round }] of singles.entries()) assert.equal(round, rounds[place + offset]);

    let discount = () => new Fraction(1);
    if (discountAt >= 0) {
      const [, factor = 1, first] = /times \$(?:(\S+) \\cdot )?\\delta\^\{s-(\d+)\}/.exec(blocks[discountAt]);
      discount = (round) => instance.delta.pow(round - first).mul(factor);
    } else assert(instance.delta.equals(1) || instance.batches.length === 1);
    const used = discountAt < 0 ? given : columnsOf(blocks.slice(discountAt));
    this.table = new Map();
    for (const [place, { symbols, values }] of given.entries()) {
      const set = symbols.map((symbol) => this.itemOf.get(symbol));
      const bundle = set.reduce((sum, item) => sum + 2 ** item, 0);
      for (const [agent, value] of values.entries()) {
        same(value, instance.bundleValues?.[agent][bundle] ?? instance.values[agent][set[0]], 'a value');
        same(used[place].values[agent], value.mul(discount(rounds[set[0]])), 'a discounted value');
      }
      this.table.set(set.toSorted().join(), used[place].values);
    }
  }

  checkData() {
    const parts = this.conditions.flatMap(({ formula }) => partsOf(formula));
    for (const { name } of parts.filter(({ op }) => op === 'data')) {
      const line = this.blocks.find((block) => block.includes(`function $\\mathrm{${name.replaceAll('_', '\\_')}}`));
      const { axes, rows } = this.instance.data.get(name);
      const stated = rows.map((row) => row.map(() => 0));
      for (const [, args, value] of line.matchAll(/\((.*?)\) \\mapsto (.*?)\$/g)) {
        const places = args.split(', ').map((each) => this.itemOf.get(each) ?? each - 1);
        stated[places.at(-2) ?? 0][places.at(-1)] = value;
      }
      const along = (axis) => (axis === 'item' ? this.items : axis ? this.instance.agents.keys() : [0]);
      for (const row of along(axes.at(-2)))
        for (const column of along(axes.at(-1))) same(stated[row][column], rows[row][column], name);
    }
  }

  /** Whether exchanging two agents, or two items, leaves the data as it is. */
  keepsData(axis, one, other) {
    const moved = (place, own) => (own === axis ? ({ [one]: other, [other]: one }[place] ?? place) : place);
    return [...(this.instance.data?.values() ?? [])].every(({ axes, rows }) =>
      rows.every((row, i) => row.every((value, k) => value.equals(rows[moved(i, axes.at(-2))][moved(k, axes.at(-1))]))),
    );
  }

  worth = (agent, set) => {
    const { bundleValues, model, agents } = this.instance;
    const partOf = (item) => (bundleValues ? model === 'future' && this.rounds[item] : item);
    const parts = [...new Set(set.map(partOf))].map((part) => set.filter((item) => partOf(item) === part));
    return total(parts.map((part) => this.table.get(part.toSorted().join())[Math.min(agent, agents.length - 1)]));
  };

  set = (text) => symbolsIn(text).map((symbol) => this.itemOf.get(symbol));
  tuple = (text) => text.split(',').map(this.set);

  window(scope, round) {
    const counts = (arrival) =>
      scope === 'overall' ||
      arrival === round ||
      (scope === 'every-round' && arrival > round === (this.instance.model === 'future'));
    const items = [...this.rounds.keys()].filter((item) => counts(this.rounds[item]));
    assert(
      items.every((item) => this.items.includes(item)),
      'the table has the items that count',
    );
    return items;
  }

  scene({ factor }, items, held) {
    const bundles = this.partial ? held.slice(0, this.instance.agents.length) : held;
    const weights = this.instance.weights ?? bundles.map(() => new Fraction(1));
    return {
      alpha: factor,
      items,
      rounds: this.rounds,
      weights: weights.map((weight) => weight.div(total(weights))),
      held: bundles.map((bundle) => bundle.filter((item) => items.includes(item))),
      values: bundles,
      worth: this.worth,
      data: this.instance.data,
    };
  }

  checkEnvy([, envier, envied, removed, own, relation, other], condition, scene) {
    const [i, j, goods] = [envier - 1, envied - 1, this.instance.kind === 'goods'];
    const reduced = scene.held[goods ? j : i];
    const legend = this.prose.split('In ').find((part) => part.includes(`${condition.label}$i$ envies $j$`));
    const most = { good: 1, chore: 1, two: 2 }[/without the (\w+)/.exec(legend)?.[1]] ?? 0;
    const choices = removed ? [this.set(removed)] : subsets(reduced).filter(({ length }) => length <= most);
    assert(choices.flat().every((item) => reduced.includes(item)));
    const [least] = choices
      .map((out) => reduced.filter((item) => !out.includes(item)))
      .map((kept) => this.worth(i, kept).mul(condition.factor))
      .sort((left, right) => left.compare(right));
    same(own, goods ? this.worth(i, scene.held[i]) : least, 'the own bundle');
    same(other, goods ? least : this.worth(i, scene.held[j]), 'the other bundle');
    assert.equal(relation, goods ? '<' : '>');
    assert(RELATIONS[relation].includes(number(own).compare(other)));
  }

  /** Each inequality must be true, and be some comparison of the definition under the variables given. */
  checkInFull(text, { formula }, scene) {
    const bound = new Map();
    const read = (value) => {
      if (/^\d+$/.test(value)) return [value - 1];
      if (value.startsWith('(')) return [this.tuple(value)];
      // One symbol is an item, or the set of it.
      return [this.set(value), ...(this.set(value).length === 1 ? this.set(value) : [])];
    };
    for (const clause of text.split('; ')) {
      const maths = clause.split('$').filter((_, place) => place % 2 === 1);
      for (const [name, value] of maths.slice(0, -1).map((each) => each.split(' = ')))
        bound.set(name.replace(/^\\\w+\{(.*)\}$/, '$1'), read(value));
      const pattern = new RegExp(`(?:^|= )(${NUMBER}) (<|>|=|\\\\[lgn]e) (${NUMBER})(?: =|$)`);
      const [, left, relation, right] = pattern.exec(maths.at(-1)) ?? [];
      if (!relation) continue;
      assert(RELATIONS[relation].includes(number(left).compare(right)), clause);
      const readings = [...bound].reduce(
        (all, [name, values]) => all.flatMap((each) => values.map((value) => new Map(each).set(name, value))),
        [new Map()],
      );
      const gives = ({ args }, reading) => {
        try {
          // An agent is a plain number, and is written from 1.
          const sides = args
            .map((side) => literally(side, scene, reading))
            .map((side) => (typeof side === 'number' ? new Fraction(side + 1) : side));
          return sides.length === 2 && sides[0].equals(left) && sides[1].equals(right);
        } catch {
          return false;
        }
      };
      const comparisons = partsOf(formula).filter(({ op }) => /^[<>!=]/.test(op));
      assert(
        comparisons.some((part) => readings.some((reading) => gives(part, reading))),
        `no comparison gives ${clause}`,
      );
    }
  }

  conditionNumbered(place) {
    return { ...this.conditions[(place ?? 1) - 1], label: place ? `(R${place}) ` : '' };
  }

  /** The numbers must be right, and every way to give out the rest of the window must fail. */
  checkFailure(entry, bundles, item) {
    const [, place, round = this.rounds[item], restTo, already, rest] =
      /^(?:\(R(\d+)\) )?(?:round (\d+): )?(?:rest to (\d+): )?(already: )?(.*)$/.exec(entry);
    const condition = this.conditionNumbered(place);
    const { model, batches } = this.instance;
    if (condition.scope === 'overall') assert.equal(Number(round), model === 'future' ? 1 : batches.length, entry);
    const items = this.window(condition.scope, Number(round));
    const open = items.filter((each) => !bundles.flat().includes(each) && each !== this.repeated);
    assert.equal(open.length > 0, (restTo ?? already) !== undefined, entry);
    for (const deal of deals(open, bundles.length)) {
      const whole = bundles.map((bundle, agent) => [...bundle, ...deal[agent]]);
      assert(!literally(condition.formula, this.scene(condition, items, whole)), `${entry} is no failure`);
    }
    const best = bundles.map((bundle, agent) => (agent === restTo - 1 ? [...bundle, ...open] : bundle));
    const scene = this.scene(condition, items, best);
    const envy = /^(\d+) envies (\d+)(?: without \$(.*?)\$)? \(\$(\S+) ([<>]) (\S+)\$\)$/.exec(rest);
    if (envy) this.checkEnvy(envy, condition, scene);
    else this.checkInFull(rest, condition, scene);
  }

  /** The same for bundles that differ by equal agents, and by items that nothing still to be asked tells apart. */
  form(bundles) {
    const { weights, agents } = this.instance;
    const roundsMatter =
      this.from > 0 ||
      this.conditions.some(
        ({ scope, formula }) => scope === 'each-batch' || partsOf(formula).some(({ op }) => op === 'round'),
      );
    const rowOf = (agent) => [...this.table.values()].map((values) => values[Math.min(agent, agents.length - 1)]);
    const standsFor = (one, other) =>
      this.keepsData('item', one, other) &&
      (!roundsMatter || this.rounds[one] === this.rounds[other]) &&
      (this.instance.bundleValues ? subsets(this.items.filter((item) => item !== one && item !== other)) : [[]]).every(
        (set) => agents.every((_, i) => this.worth(i, [...set, one]).equals(this.worth(i, [...set, other]))),
      );
    const typeOf = (item) => this.items.find((other) => standsFor(item, other));
    const twinOf = (i) =>
      this.partial && i === agents.length ? 'nobody' : agents.findIndex((_, j) => this.keepsData('agent', i, j));
    return bundles.map((bundle, i) => `${twinOf(i)} ${weights?.[i]} ${rowOf(i)} ${bundle.map(typeOf).sort()}`).sort();
  }

  /** For a family: however the first batch goes out, one good each, some starting case is that with fewer holders of x. */
  checkRoots(cases) {
    if (!this.from)
      return assert.deepEqual(cases[0].bundles, Array(this.instance.agents.length + this.partial).fill([]));
    const first = this.window('each-batch', this.instance.model === 'future' ? this.instance.batches.length : 1);
    this.repeated = first.pop();
    assert([...first, this.repeated].every((item) => this.table.get(`${item}`).every((value) => value.gt(0))));
    const roots = cases.slice(0, Number(/we start in (?:one of the cases 1 to|case) (\d+)/.exec(this.prose)[1]));
    const named = this.instance.agents.length - 1;
    const padded = (bundles, n) => [...bundles, ...Array(n - bundles.length).fill([this.repeated])];
    for (let n = this.from; n <= Math.max(this.from, named + first.length); n++) {
      const forms = roots.flatMap(({ bundles }) => (bundles.length <= n ? `${this.form(padded(bundles, n))}` : []));
      for (const deal of deals(first, n).filter((parts) => parts.every(({ length }) => length < 2))) {
        const bundles = deal.map((part) => (part.length > 0 ? part : [this.repeated]));
        assert(forms.includes(`${this.form(bundles)}`), 'a starting case is missing');
      }
    }
  }

  checkCases([heading, ...rows]) {
    const cases = rows.map(([label, bundles, item, ...entries], index) => {
      assert.equal(Number(label), index + 1);
      const listed =
        heading[3] === 'to each agent' ? entries[0].slice(0, -1).split(/(?:^|\. )To \w+: /) : ['', ...entries];
      return { bundles: this.tuple(bundles), item: this.set(item)[0], entries: listed.slice(1) };
    });
    this.checkRoots(cases);
    const sorted = (bundles) => bundles.map((bundle) => bundle.toSorted());
    for (const [index, { bundles, item, entries }] of cases.entries()) {
      assert(item !== undefined && !bundles.flat().includes(item), 'the next item is new');
      const children = bundles.map((bundle, agent) => bundles.with(agent, [...bundle, item]));
      if (this.from) children.push([...bundles, [this.repeated, item]]);
      assert.equal(entries.length, children.length, `case ${index + 1} tries every owner`);
      for (const [agent, child] of children.entries()) {
        const [, renamed, next] = /^(as )?case (\d+)$/.exec(entries[agent]) ?? [];
        if (!next) this.checkFailure(entries[agent], child, item);
        else if (renamed) assert.deepEqual(this.form(cases[next - 1].bundles), this.form(child));
        else assert.deepEqual(sorted(cases[next - 1].bundles), sorted(child));
        assert(!next || next > index + 1);
      }
    }
    return cases.length;
  }

  /** Each agent's bound, once every bundle that misses it is seen to fail. */
  checkShares(sign) {
    return this.instance.agents.map((_, agent) => {
      const line = this.blocks.find((block) => block.includes(`Agent ${agent + 1} needs`));
      const bound = number(new RegExp(`\\\\${sign > 0 ? 'ge' : 'le'} (${NUMBER})\\$`).exec(line)[1]);
      const missing = subsets(this.items).filter((set) => this.worth(agent, set).compare(bound) * sign < 0);
      const [, bundle, place, why] = /misses this, \$(.*?)\$, fails (?:\(R(\d+)\) )?(.*)\. Every/.exec(line) ?? [];
      assert.equal(bundle === undefined, missing.length === 0);
      if (bundle === undefined) return bound;
      const sceneOf = (condition, set) =>
        this.scene(condition, this.items, Array(this.instance.agents.length).fill([]).with(agent, set));
      const condition = this.conditionNumbered(place);
      this.checkInFull(why, condition, sceneOf(condition, this.set(bundle)));
      // The partition of the failure refutes all that miss the bound, and spares trying every other.
      const partition = /\$P = (.*?)\$/.exec(why)?.[1];
      const fails = (each, set) => {
        const { variable, body } = each.formula;
        const bound = new Map([[variable, agent]]);
        const shown = partition && body.op === 'all' && body.variable === 'P' && this.conditions.length === 1;
        return !literally(
          shown ? body.body : body,
          sceneOf(each, set),
          shown ? bound.set('P', this.tuple(partition)) : bound,
        );
      };
      if (partition) assert.deepEqual(this.tuple(partition).flat().sort(), this.items.toSorted());
      for (const set of missing) assert(this.conditions.some((each) => each.formula.body && fails(each, set)));
      return bound;
    });
  }

  checkBundles() {
    const sign = this.instance.kind === 'goods' ? 1 : -1;
    assert(sign > 0 || !this.partial, 'every chore has to be taken');
    const bounds = this.checkShares(sign);
    const cases = this.blocks
      .filter((block) => /^Case \d/.test(block))
      .map((text) => {
        const [, agents, left, rest] = /Agents ([\d, ]+) share \$(.*?)\$\.(.*)/.exec(text);
        const takings = [...rest.matchAll(/\$([^$]*)\$ \((?:case (\d+)|\$(\S+) [<>] (\S+)\$)\)/g)];
        return { agents: agents.split(', ').map((agent) => agent - 1), left: this.set(left), takings };
      });
    assert.deepEqual([cases[0].agents.toSorted(), cases[0].left], [[...bounds.keys()], [...this.rounds.keys()]]);
    for (const { agents, left, takings } of cases) {
      const [taker, ...others] = agents;
      const listed = takings.map(([, bundle]) => this.set(bundle));
      const within = (small, large) => small.every((item) => large.includes(item));
      for (const set of subsets(left).filter((each) => this.worth(taker, each).compare(bounds[taker]) * sign >= 0))
        assert(
          listed.some((each) => (sign > 0 ? within(each, set) : within(set, each))),
          'a bundle is missing',
        );
      for (const [place, [, , next, worth, needed]] of takings.entries()) {
        const rest = left.filter((item) => !listed[place].includes(item));
        if (next) {
          assert.deepEqual([cases[next - 1].agents, cases[next - 1].left], [others, rest]);
          continue;
        }
        const best = (item) => others.map((agent) => this.worth(agent, [item])).sort((a, b) => b.compare(a) * sign)[0];
        same(worth, total(rest.map(best)), 'the rest');
        same(needed, total(others.map((agent) => bounds[agent])), 'the need');
        assert(number(worth).compare(needed) * sign < 0);
      }
    }
    return 1 + cases.flatMap(({ takings }) => takings).length;
  }
}

/** The number of cases of a correct proof. */
export function referee(text, instance, conditions) {
  const reader = new Referee(text, instance, conditions);
  const table = reader.blocks.find((block) => block[0][0] === 'case');
  return table ? reader.checkCases(table) : reader.checkBundles();
}
