/** A module is imported under its own address and this query, by which its lines are told in a stack. */
export const CHECKSUM_QUERY = '?checksum=';

/** " (at picking.mjs:12:5)" for the innermost line of the user's module in the error's stack, if there is one. */
export function placeInModule({ stack = '' }: Error): string {
  const found = /([^/\s(]+)\?checksum=\w+(:\d+(?::\d+)?)/.exec(stack);
  return found ? ` (at ${decodeURIComponent(found[1])}${found[2]})` : '';
}
