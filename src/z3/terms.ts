// Builders of SMT-LIB terms. Numbers go in as text, and users' names never go in at all.

function joined(operator: string, empty: string, terms: readonly string[]): string {
  return terms.length > 1 ? `(${operator} ${terms.join(' ')})` : (terms[0] ?? empty);
}

export const anyOf = (terms: readonly string[]): string => joined('or', 'false', terms);
export const allOf = (terms: readonly string[]): string => joined('and', 'true', terms);
export const sumOf = (terms: readonly string[]): string => joined('+', '0', terms);

export function numeral(value: bigint | number): string {
  return value < 0 ? `(- ${-value})` : `${value}`;
}

export function times(factor: bigint | number, term: string): string {
  return BigInt(factor) === 1n ? term : `(* ${numeral(factor)} ${term})`;
}

export function indices(length: number): number[] {
  const all: number[] = [];
  while (all.length < length) all.push(all.length);
  return all;
}
