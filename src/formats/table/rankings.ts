import { isName } from './numbers.js';
import { fault, filled, type Row } from './table.js';

/** A place in an order of preference, such as "2nd choice". */
const PLACE =
  /^((first|second|third|\d+(st|nd|rd|th)|top)[ _](choice|preference|pick)|(choice|preference|rank)[ _#]*\d+)$/i;

/** Refuses a table whose rows list the items from best to worst. */
export function refuseRankings([header, ...body]: Row[]): void {
  if (header.length < 3 || body.length === 0) return;
  const listed = (row: Row): string =>
    String(
      filled(row.slice(1))
        .map(({ text }) => text)
        .sort(),
    );
  const ordersNames =
    body.length > 1 &&
    body[0].slice(1).every(isName) &&
    new Set(body[0].map(({ text }) => text)).size >= header.length - 1 &&
    body.every((row) => listed(row) === listed(body[0]));
  const headed = header.slice(1).every(({ text }) => PLACE.test(text));
  // Choices may as well be the items, unless each row only puts 1, 2, 3 in some order.
  const holdsPlaces = ({ text }: Row[number]): boolean => /^[1-9]\d*$/.test(text) && Number(text) < header.length;
  const ordersNumbers = (row: Row): boolean =>
    row.slice(1).every(holdsPlaces) && new Set(row.slice(1).map(({ text }) => text)).size === header.length - 1;
  if (ordersNames || (headed && body.every((row) => ordersNumbers(row) || isName(row[1]))))
    throw fault(body[0][1], 'this table holds rankings, not values. Give each agent a number for each item');
}
