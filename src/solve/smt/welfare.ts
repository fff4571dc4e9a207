import { allOf, anyOf, indices, numeral, sumOf } from '../../z3/terms.js';
import { type AllocationQuestion, finalWorth } from './allocation.js';

// Assertions on the agents' final utilities, to follow `allocationScript`.

type Kind = AllocationQuestion['kind'];

const better = (kind: Kind): string => (kind === 'chores' ? '<' : '>');

function compared(operator: string, utilities: readonly bigint[]): string[] {
  return utilities.map((utility, agent) => `(${operator} ${finalWorth(agent, agent)} ${numeral(utility)})`);
}

export function someoneBetterThan(kind: Kind, utilities: readonly bigint[]): string {
  return `(assert ${anyOf(compared(better(kind), utilities))})\n`;
}

export function dominating(kind: Kind, utilities: readonly bigint[]): string {
  return `(assert ${allOf(compared(`${better(kind)}=`, utilities))})\n${someoneBetterThan(kind, utilities)}`;
}

export function notDominatedBy(kind: Kind, utilities: readonly bigint[]): string {
  return `(assert ${anyOf([...compared(better(kind), utilities), allOf(compared('=', utilities))])})\n`;
}

export function betterWelfare(
  kind: Kind,
  welfare: 'utilitarian' | 'egalitarian',
  agents: number,
  record: bigint,
): string {
  const own = indices(agents).map((agent) => finalWorth(agent, agent));
  const measured = welfare === 'utilitarian' ? [sumOf(own)] : own;
  return `(assert ${allOf(measured.map((term) => `(${better(kind)} ${term} ${numeral(record)})`))})\n`;
}
