// The headings of rows and columns that are neither agents nor items.

/**
 * A heading in lower case, without units in brackets, and with spaces between its words. It is empty for what can
 * only be a name: one that an apostrophe marks, or a numbered one such as g12.
 */
function wordsOf(heading: string): string {
  if (/^'|^(?!(sub)?total|sum)[a-z_ -]*\d+$/i.test(heading)) return '';
  if (/^[A-Z]?[a-z]*$/.test(heading)) return heading.toLowerCase();
  return heading
    .slice(0, 100)
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/(?<=\S)\s*[([].*[)\]]/, '')
    .replace(/[\s_.:?-]+/g, ' ')
    .trim();
}

const ATTRIBUTES = {
  weight: /^((agent|player|item|good)('?s)? )?(weights?|entitlements?)( w( i)?)?$|^w i$/,
  constraint:
    /^((agent|item|max(imum)?) )?(capacit(y|ies)|quotas?|budgets?|quantit(y|ies)|qty|copies|multiplicity|supply|demand)$|^max(imum)? (items|goods|chores|courses)$/,
  timestamp:
    /^(time ?stamp|date ?time|(start|end|completion|submission|recorded|last modified) (time|date)|(submitted|created|updated)( at| on)?|zeitstempel|horodateur|marca temporal)$/,
  /** These describe an agent, and would be odd names for items. */
  ofAgent:
    /^(age|gender|income|(household|family) size|(student|respondent|response|user) (id|number|no)|mms( i| value)?|(maximin|proportional|fair) share|(%|percent(age)?|share) of (the )?total)$/,
  /** These describe an item, and would be odd names for agents. */
  ofItem: /^((unit|market) )?(price|size|volume|credits)$/,
};

export type Attribute = keyof typeof ATTRIBUTES;

export function attributeOf(heading: string): Attribute | undefined {
  const words = wordsOf(heading);
  if (words === '') return undefined;
  return (Object.keys(ATTRIBUTES) as Attribute[]).find((attribute) => ATTRIBUTES[attribute].test(words));
}

/** Whether text under this heading describes its row. Numbers under it may still be values. */
export function headsText(heading: string): boolean {
  return /(^| )(notes?|remarks?|comments?|description|feedback|e ?mail|user ?name|category|type|group|team|department|unit|country|city|gender|consent)( |$)/.test(
    wordsOf(heading),
  );
}

/** Whether a survey tool adds a column of this name to the answers. */
export function headsFormRecord(heading: string): boolean {
  return /^((total )?(score|points)|status|progress|duration|finished|ip address|(response|collector|respondent|submission) id|recipient .*|external (data )?reference|location (lat|long)itude|distribution channel|user language)$/.test(
    wordsOf(heading),
  );
}

/** Whether numbers under this heading are as likely to describe their row as to be values. */
export function mayDescribe(heading: string): boolean {
  const words = wordsOf(heading);
  return (
    /^(id|index|shares?|rank|order|cap|stock|group|type|category|year|cost|prop|(n|num|number of) .*)$/.test(words) ||
    /(^| )(weights?|entitlements?|claims?|endowments?|priority|capacity|quota|budget|limit|quantity|units|seats|slots|supply|availab\w+|gewicht|poids|peso|kapazität|capacité|capacidad)( |$)/.test(
      words,
    )
  );
}

/** Whether dates or counts of seconds under this heading say when their row was entered. */
export function headsTime(heading: string): boolean {
  return /(^| )(time(stamp)?|date|ts|epoch|unix|at)( |$)/.test(wordsOf(heading));
}

/** Whether the heading is a place in an order of preference, such as "2nd choice". */
export function headsPlace(heading: string): boolean {
  return /^((first|second|third|\d+(st|nd|rd|th)|top)[ _](choice|preference|pick)|(choice|preference|rank)[ _#]*\d+)$/i.test(
    heading,
  );
}

const STATISTICS = {
  sum: /^(\S*totals?|tot|totale|totaal|sums?|rowsums|colsums|subtotal|(zwischen)?summe|(ins)?gesamt\S*|yhteensä|celkem|összesen|łącznie|totalt|σύνολο|jumlah|總計|总分|المجموع|ergebnis|somme|suma|soma|somma|summa|razem|toplam|итого|всего|сумма|合计|总计|合計|합계|סה"כ|σ|∑|welfare)$/,
  mean: /^(means?|averages?|avg|mittelwert|durchschnitt|moyenne|promedio|media|média|среднее|平均值?)$/,
  median: /^median$/,
  least: /^(min(imum)?|lowest|smallest)$/,
  most: /^(max(imum)?|highest|largest)$/,
  variance: /^var(iance)?$/,
  deviation: /^(std|sd|stdev|stddev|deviation)$/,
  count: /^count$/,
  /** What pivot tables call a margin, whichever statistic it holds. */
  any: /^(all|overall|combined|aggregate|everyone|margins?)$/,
};

export type Statistic = keyof typeof STATISTICS;

/** Figures often match these by chance, so "All Bran" and "Max Weber" must stay names. */
const WEAK: readonly Statistic[] = ['least', 'most', 'count', 'any'];
const GENERAL_WORD = /^(of|per|the|row|col(umn)?|(agent|player|item|good|chore|value|point|score|bid|cost)s?|utility)$/;

/** Whether the heading says "total" and nothing that could make it a name, as "Total points" does. */
export function headsOnlyTotal(heading: string): boolean {
  const words = wordsOf(heading)
    .split(' ')
    .filter((word) => !GENERAL_WORD.test(word));
  return /^((grand )?totals?|sum)$/.test(words.join(' '));
}

/** The statistic that some word of the heading names. */
export function statisticOf(heading: string): Statistic | undefined {
  // The value of all items, as papers write it.
  if (/^[vuc]_?i?\([MGO]\)$/.test(heading)) return 'sum';
  const plain = wordsOf(heading);
  if (plain === '') return undefined;
  const words = plain.replace(/[()]/g, '').split(' ');
  return (Object.keys(STATISTICS) as Statistic[]).find(
    (name) =>
      words.some((word) => STATISTICS[name].test(word)) &&
      (!WEAK.includes(name) || words.every((word) => STATISTICS[name].test(word) || GENERAL_WORD.test(word))),
  );
}
