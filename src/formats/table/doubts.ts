import { InputError } from '../../support/errors.js';
import { quoted } from '../../support/words.js';
import { attributeOf, isFirstName, isKeyword, statisticOf, wordsOf } from './keywords.js';
import { flagFor, type Line, OTHER_SIDE, type Reading, type Side } from './reading.js';
import { isBundle, membersOf } from './several.js';
import { placeOf } from './table.js';

// Signs that a line is no agent or item. None of them decides anything: each only makes the reader ask.

export interface Doubt {
  line: Line;
  /** Follows the line's name in a sentence. */
  cause: string;
  /** A flag that may apply, beside --keep and --drop. */
  flag?: keyof typeof MEANINGS;
}

const MEANINGS = {
  'weights-from': "if it holds the agents' weights",
  'rounds-from': 'if it holds the rounds',
  expand: 'if each has these values',
};

/** What a table may tell about each item, in a line that stands among the agents, and the other way round. */
const DESCRIBES: Record<Side, RegExp> = {
  agent:
    /\b(prices?|preis|prix|precio|prezzo|worth|apprais\w+|estimated?|retail|market|reserve|msrp|sizes?|mass|volume|weights?|quantity|amount|units|stock|seats|slots|supply|availab\w+|count|number|copies|frequency|winn\w+|won|sold|bought|awarded|taken|assess\w+|mnw|nash|result|outcome|allocat\w+|assign\w+|holder|gets|(goes|given) to|chosen|picked|opt(imal|imum)?|category|rank|order|priority|id|index|probability|deadline|duration|hours|credits)\b/,
  item: /\b(entitlements?|endowments?|priority|capacity|quota|mms|aps|tps|maximin|threshold|subsidy|envy|ratio|gewicht|poids|peso|kapazität|capacité|capacidad)\b|\b(weights?|claims?|budgets?|limit|prop|share|stake|fraction|proportion|price|received|age|id|index|rank|order|payments?|bundle|allocation|progress|status|finished|duration|(lat|long)itude)$|^(value|cost|utility|score|points|group|team|type|%|percent(age)?)$/,
};
/** Among agents, these are a sign unless most lines have them, as in "Ann's value" or "Group A". */
const GENERAL = /\b(values?|valuation|costs?|utility|score|points|group|type)\b/;
const ROUNDS = /^t$|\b(round|batch|date|day|week|month|year|period|time(stamp)?|step|arrival)s?\b/;
/** The letters that papers use for prices, weights and allocations, and any symbol that has a free index. */
const SYMBOL: Record<Side, RegExp> = {
  agent: /^[pπw](\*|[_^(].*)?$|_[ijgeo]$|^[AXx](\^.*|\*| ?\(.*\))$/,
  item: /^w$|_i(?![a-z])|\(i\)|\^i$/,
};
/** Ways in which a side's names go together, each with the names that do not belong among them. */
const FAMILIES: Record<Side, [usual: RegExp, odd: RegExp][]> = {
  agent: [
    [/^[vu]\d+$/, /^(?![vu](\d+|_\w+)$)/],
    [/^(agent ?|player ?|[a-z])?\d+$|^[vucd]_\w+$/i, /^(?!([a-z]_|agent |player )[a-z]$)\D+$/i],
    [/^\p{Lu}/u, /^(\p{Ll}+([ _]\p{Ll}+)*|[α-ω].*)$/u],
  ],
  item: [
    [/^(item ?|good ?|chore ?|[a-z])?\d+$/i, /^(?!([a-z]|(item|good|chore) [a-z])([*'′]|[_^].+)?$)\D+$/],
    [/^[a-z]$/i, /^([A-Z]{3,}|[α-ω])$/],
    [/^[a-z]{2}/i, /^[α-ω]$/],
  ],
};

/** What the names of one side's lines say against them. Only the `candidates` are looked at. */
export function doubtsByName(reading: Reading, lines: readonly Line[], candidates: readonly Line[]): Doubt[] {
  if (candidates.length === 0) return [];
  const { side } = lines[0];
  const names = new Set(lines.map(({ name }) => name));
  const outsiders = outsidersAmong(lines);
  const isGeneralRare = 2 * lines.filter(({ name }) => GENERAL.test(wordsOf(name))).length <= lines.length;
  const areSurnamesFirst = lines.every(({ name }) => /^[^\d,]{2,}, [^\d,]{2,}$/.test(name));
  // Among p, q, r or u, v, w, a letter is only a letter.
  const areLetters = names.has(side === 'agent' ? 'q' : 'v');
  const [flag, aboutOthers] = [
    side === 'item' ? 'weights-from' : undefined,
    `may describe the ${OTHER_SIDE[side]}s`,
  ] as const;
  return candidates.flatMap((line): Doubt | [] => {
    const { name } = line;
    const [words, attribute, members] = [wordsOf(name), attributeOf(name), membersOf(line)];
    if (isBundle(name, names))
      return { line, cause: 'looks like a bundle (in a table of bundles, write each in braces, as in {a, b})' };
    if (members?.length && !areSurnamesFirst)
      return { line, cause: `may stand for ${members.length} ${side}s`, flag: 'expand' };
    const isPerson = isFirstName(name, side) && !(names.has('Min') && names.has('Max'));
    if (statisticOf(name) && !isPerson && lines.length > 1) return { line, cause: 'looks like totals' };
    if (members?.length === 0) return { line, cause: `may stand for several ${side}s, and does not say how many` };
    if (lines.length === 1) return [];
    if (attribute === 'constraint') return { line, cause: `${aboutOthers}, by a limit (see --ignore-constraints)` };
    if (side === 'agent' && ROUNDS.test(words) && !areLetters) return { line, cause: aboutOthers, flag: 'rounds-from' };
    if (
      reading.sidesAssumed &&
      (attribute === 'ofItem' || /^(appraised|market) /.test(words) || isKeyword({ text: name }, 'time'))
    )
      return { line, cause: 'may describe the items, if they are the rows (see --layout)' };
    // Between Smith and Jones, Price is a person. An income is as likely to be shared out as a pension.
    const isSurname = side === 'agent' && line !== lines[0] && line !== lines.at(-1) && /^[A-Z][a-z]+$/.test(name);
    const describes =
      (DESCRIBES[side].test(words) && !isSurname) ||
      (side === 'agent' && isGeneralRare && GENERAL.test(words)) ||
      (attribute !== undefined && attribute !== 'ofItem' && words !== 'income') ||
      (SYMBOL[side].test(name) && !areLetters) ||
      isKeyword({ text: name }, 'round', 'serial');
    if (describes) return { line, cause: aboutOthers, flag };
    if (line.heading?.apart) return { line, cause: line.heading.apart, flag };
    return outsiders.has(line) ? { line, cause: `is named unlike the other ${side}s`, flag } : [];
  });
}

/** The lines that stand before or after a family of names, and are not of it. */
function outsidersAmong(lines: readonly Line[]): Set<Line> {
  for (const [usual, odd] of FAMILIES[lines[0].side]) {
    const family = lines.filter(({ name }) => usual.test(name));
    if (family.length < 2 || 2 * family.length < lines.length + Number(lines[0].side === 'item')) continue;
    const [first, last] = [family[0].index, family[family.length - 1].index];
    return new Set(lines.filter(({ index, name }) => (index < first || index > last) && odd.test(name)));
  }
  return new Set();
}

const MOST_DOUBTS = 8;

/** A refusal that names each doubt, with the flags that settle it either way. */
export function refusalOf(reading: Reading, doubts: readonly Doubt[]): InputError {
  const sentences = doubts.slice(0, MOST_DOUBTS).map(({ line: { side, name, heading }, cause, flag }) => {
    const given = reading[OTHER_SIDE[side]].some((other) => other.name === name) ? `${side}:${name}` : name;
    const special = flag ? `${flagFor(flag, given)} ${MEANINGS[flag]}, ` : '';
    const usual = `${flagFor('keep', given)} if it is one ${side}, or ${flagFor('drop', given)} to leave it out`;
    return `${heading && placeOf(heading)}: ${quoted(name)} ${cause}. Give ${special}${usual}`;
  });
  return new InputError(sentences.join('. Also '));
}
