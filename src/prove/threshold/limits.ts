/** Input to `threshold` past these sizes is refused at once. */
export const LIMITS = {
  /** Numbers of agents in one range. Their proofs are all in memory together. */
  rows: 20,
  batchSize: 100,
  rounds: 100,
} as const;
