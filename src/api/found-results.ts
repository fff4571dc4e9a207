// Results as the library's users see them: a counterexample is additive unless `valuations` asks for bundle values.

import type { InstanceData } from '../model/instance.js';
import type { ExhaustResult as Exhausted } from '../prove/grid/exhaust.js';
import type { ProveResult as Proved } from '../prove/prove.js';
import type { ThresholdRow as Row } from '../prove/threshold/table.js';
import type { SearchResult as Searched } from '../search/search.js';
import type { ThresholdResult as Settled } from '../series/threshold-run.js';

export interface OverBundles {
  valuations: 'monotone' | 'any';
}

export type ExhaustResult<Data = InstanceData> = Exhausted<Data>;
export type ProveResult<Data = InstanceData> = Proved<Data>;
export type SearchResult<Data = InstanceData> = Searched<Data>;
export type ThresholdResult<Data = InstanceData> = Settled<Data>;
export type ThresholdRow<Data = InstanceData> = Row<Data>;
