/** Input past these sizes is refused at once, before it can exhaust time or memory. */
export const LIMITS = {
  agents: 2_000,
  items: 10_000_000,
  /** Agents times items. */
  values: 30_000_000,
  /** Characters in one number. */
  digits: 100_000,
  exponent: 10_000,
  /** Just under the longest string that Node can hold. */
  fileBytes: 500_000_000,
  /** The text of a table, or the unzipped parts of a workbook. */
  tableBytes: 200_000_000,
  /** Rows times columns of a table. */
  cells: 20_000_000,
  /** Lists and objects inside one another in JSON. */
  nesting: 100,
} as const;
