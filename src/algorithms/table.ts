import type { Algorithm } from './algorithm.js';
import { balancedLike, balancedLikeAsPrinted } from './balanced-like.js';
import { doubleRoundRobin, doubleRoundRobinUndiscounted } from './double-round-robin.js';
import { envyBalancing, envyBalancingAsPrinted } from './envy-balancing.js';
import { roundRobin } from './round-robin.js';

/** Each row is also a claim. `auto` takes the first whose guarantee covers the instance. */
export const ALGORITHMS: readonly Algorithm[] = [
  roundRobin,
  envyBalancing,
  envyBalancingAsPrinted,
  doubleRoundRobin,
  doubleRoundRobinUndiscounted,
  balancedLike,
  balancedLikeAsPrinted,
];
