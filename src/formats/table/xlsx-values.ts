const SHOWN_DIGITS = 15;
const DOUBLE_DIGITS = 17;
const DAY_SECONDS = 86_400;

/**
 * The number that the sheet shows. Spreadsheets keep 15 digits of what is typed, and save the nearest double with
 * up to 17, so 0.1 may be stored as 0.10000000000000001. Whole numbers and all other lengths are taken as written.
 */
export function meantNumber(stored: string): string {
  const found = /^-?(\d+)\.(\d+)(e[+-]?\d+)?$/i.exec(stored);
  if (!found) return stored;
  const digits = (found[1] + found[2]).replace(/^0+/, '').length;
  const value = Number(stored);
  if (digits <= SHOWN_DIGITS || digits > DOUBLE_DIGITS || value === 0 || !Number.isFinite(value)) return stored;
  return String(Number(value.toPrecision(SHOWN_DIGITS)));
}

/** The built-in formats are known by number alone. */
export function isDateFormat(id: number, code: string | undefined): boolean {
  if (code !== undefined) return /[dmyhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, ''));
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
}

/** A count of days as an ISO date, with the time unless it is midnight. */
export function dateText(serial: string, from1904: boolean): string {
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  const date = new Date(epoch + Math.round(Number(serial) * DAY_SECONDS) * 1000);
  return Number.isNaN(date.getTime()) ? '#VALUE!' : date.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

/** Workbooks write a character that XML forbids as _x000D_. */
export function unescaped(text: string): string {
  return text.replace(/_x([0-9A-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}
