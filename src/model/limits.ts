/** Input past these sizes is refused at once, before it can exhaust time or memory. */
export const LIMITS = {
  agents: 2_000,
  items: 10_000_000,
  /** Agents times items. */
  values: 30_000_000,
  /** Characters in one number. */
  digits: 100_000,
  exponent: 10_000,
} as const;
