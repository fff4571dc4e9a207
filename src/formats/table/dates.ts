const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const CLOCK =
  /[T ](\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT|(?:UTC|GMT)?([+-])(\d\d?):?(\d\d)?)?$/i;

const DAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

export function isDayOrMonth({ text }: { text: string }): boolean {
  return text.length >= 3 && [...DAYS, ...MONTHS].some((name) => name.startsWith(text.toLowerCase()));
}

export type DateOrder = 'dmy' | 'mdy';

/** A date, perhaps with a time, in milliseconds. It is undefined if the text is no date in that order. */
export function parseDate(text: string, order: DateOrder): number | undefined {
  if (text.length > 50) return undefined;
  const clock = CLOCK.exec(text);
  const parts = calendarParts(text.slice(0, clock?.index).replace(/,$/, ''), order);
  if (!parts) return undefined;
  const [written, month, day] = parts;
  const year = written >= 100 ? written : written + (written < 69 ? 2000 : 1900);
  const midnight = new Date(Date.UTC(year, month - 1, day));
  if (midnight.getUTCMonth() !== month - 1 || midnight.getUTCDate() !== day) return undefined;
  if (!clock) return midnight.getTime();
  const [, hours, minutes, seconds = '0', half, sign = '+', zoneHours = '0', zoneMinutes = '0'] = clock;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const zone = Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return midnight.getTime() + ((hour * 60 + Number(minutes) - zone) * 60 + Number(seconds)) * 1000;
}

/** Year, month and day. */
function calendarParts(text: string, order: DateOrder): number[] | undefined {
  const yearFirst = /^(\d{4})(?:([-/.])(\d\d?)\2(\d\d?)|-(\d\d))$/.exec(text);
  if (yearFirst) return [yearFirst[1], yearFirst[3] ?? yearFirst[5], yearFirst[4] ?? 1].map(Number);
  const yearLast = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/.exec(text);
  if (yearLast) {
    const [, first, , second, year] = yearLast;
    return (order === 'dmy' ? [year, second, first] : [year, first, second]).map(Number);
  }
  const named =
    /^(?:(?<day>\d\d?)\.?[ -])?(?<month>[a-z]{3,9})\.?(?: (?<later>\d\d?),?)?[ -](?<year>\d{4}|\d\d)$/i.exec(
      text,
    )?.groups;
  const day = named?.day ?? named?.later;
  // "Mar 12" may be a day or a year.
  if (!named || (day === undefined && named.year.length < 4)) return undefined;
  const month = MONTHS.findIndex((name) => name.startsWith(named.month.toLowerCase())) + 1;
  return [Number(named.year), month, Number(day ?? 1)];
}
