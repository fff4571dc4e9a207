// The headings of rows and columns that are neither agents nor items.

/** A heading in lower case, without units in brackets, and with spaces between its words. */
function wordsOf(heading: string): string {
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
    /^(time ?stamp|date ?time|(start|end|completion|submission|last modified) (time|date)|(submitted|created|updated)( at| on)?|zeitstempel|horodateur|marca temporal)$/,
  /** These describe an agent, and would be odd names for items. */
  ofAgent: /^(age|gender|income|(household|family) size|(student|respondent|response|user) (id|number|no))$/,
  /** These describe an item, and would be odd names for agents. */
  ofItem: /^((unit|market) )?(price|size|volume|credits)$/,
};

export type Attribute = keyof typeof ATTRIBUTES;

export function attributeOf(heading: string): Attribute | undefined {
  if (heading.startsWith("'") || /^[ag]\d+$/.test(heading)) return undefined;
  const words = wordsOf(heading);
  return (Object.keys(ATTRIBUTES) as Attribute[]).find((attribute) => ATTRIBUTES[attribute].test(words));
}

/** Whether text under this heading describes its row. Numbers under it may still be values. */
export function headsText(heading: string): boolean {
  return /(^| )(notes?|remarks?|comments?|description|feedback|e ?mail|user ?name|category|type|group|team|department|unit|country|city|gender|consent)( |$)/.test(
    wordsOf(heading),
  );
}

/** Whether numbers under this heading are as likely to describe their row as to be values. */
export function mayDescribe(heading: string): boolean {
  return (
    /^(shares?|priority|rank|order|count|limit|cap|stock|group|type|category|year|cost|mms|prop)$/.test(
      wordsOf(heading),
    ) && !heading.startsWith("'")
  );
}

const STATISTICS = {
  sum: /^(\S*totals?|totale|totaal|sums?|rowsums|colsums|subtotal|summe|gesamt\S*|ergebnis|somme|suma|soma|somma|summa|razem|toplam|итого|всего|сумма|合计|总计|合計|합계|סה"כ|σ|∑|welfare|combined|together|both)$/,
  mean: /^(means?|averages?|avg|mittelwert|durchschnitt|moyenne|promedio|media|média|среднее|平均值?)$/,
  median: /^median$/,
  least: /^min(imum)?$/,
  most: /^max(imum)?$/,
  deviation: /^(std|sd|stdev|stddev|deviation)$/,
  /** What pivot tables call a margin, whichever statistic it holds. */
  any: /^(all|overall|everyone|everything|margins?)$/,
};

export type Statistic = keyof typeof STATISTICS;

/** The statistic that some word of the heading names. */
export function statisticOf(heading: string): Statistic | undefined {
  if (heading.startsWith("'") || /^[ag]\d+$/.test(heading)) return undefined;
  const words = wordsOf(heading).replace(/[()]/g, '').split(' ');
  return (Object.keys(STATISTICS) as Statistic[]).find((name) => words.some((word) => STATISTICS[name].test(word)));
}
