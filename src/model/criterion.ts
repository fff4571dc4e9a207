import { oneOf } from '../support/words.js';
import { ef1 } from './notions/ef1.js';
import type { Notion } from './notions/notion.js';
import { NOTIONS } from './notions/table.js';
import { formatRational, type NumberData, ONE, parseFactor, type Rational } from './rational.js';

export interface CriterionOptions {
  /** `ef1` (the default), `efx`, `efx0`, `ef2` or `prop1`. */
  notion?: string;
  /** Fair up to this factor, above 0 and at most 1. */
  alpha?: NumberData;
  /** Each batch must also be EF1 on its own, whatever the notion and the factor. */
  eachBatch?: boolean;
}

/** What "fair" means: the notion, up to α, at every round. */
export interface Criterion {
  notion: Notion;
  alpha: Rational;
  eachBatch: boolean;
}

export const PLAIN_EF1: Criterion = { notion: ef1, alpha: ONE, eachBatch: false };

export function parseCriterion(options: CriterionOptions): Criterion {
  const names = NOTIONS.map((notion) => notion.name);
  return {
    notion: NOTIONS[names.indexOf(oneOf('notion', options.notion ?? ef1.name, names))],
    alpha: options.alpha === undefined ? ONE : parseFactor('alpha', options.alpha),
    eachBatch: options.eachBatch ?? false,
  };
}

/** Plain JSON that `parseCriterion` reads back. */
export interface CriterionData {
  notion: string;
  alpha: string;
  eachBatch: boolean;
}

export function criterionToData({ notion, alpha, eachBatch }: Criterion): CriterionData {
  return { notion: notion.name, alpha: formatRational(alpha), eachBatch };
}

export function isPlainEf1({ notion, alpha, eachBatch }: Criterion): boolean {
  return notion === ef1 && alpha.equals(ONE) && !eachBatch;
}

/** "EF1 at every round", "5/7-EFX0 at every round and EF1 within each batch". */
export function describeCriterion({ notion, alpha, eachBatch }: Criterion): string {
  const factor = alpha.equals(ONE) ? '' : `${formatRational(alpha)}-`;
  return `${factor}${notion.title} at every round${eachBatch ? ' and EF1 within each batch' : ''}`;
}
