import type { StateSpace, States } from './state-space.js';

/**
 * The best states that survive some sequence of items, least strained first. A position is at least as hard as another
 * if each of its states is matched or beaten by one of the other's.
 */
export type Position = States;

/** Works out the position that follows an item. */
export class Successors {
  /** Comparisons of states so far: a measure of time that is the same on every run. */
  work = 0;
  private reached = new Float64Array(0);
  private strains = new Float64Array(0);
  private order = new Int32Array(0);

  constructor(private readonly space: StateSpace) {}

  /** `position` is already discounted. The result is empty if no state survives. */
  after(position: Position, type: number): Position {
    const { space } = this;
    const { width, agents } = space;
    if (this.reached.length < position.length * agents) {
      this.reached = new Float64Array(2 * position.length * agents);
      this.strains = new Float64Array(this.reached.length / width);
      this.order = new Int32Array(this.strains.length);
    }
    const { reached, strains, order } = this;
    let count = 0;
    for (let at = 0; at < position.length; at += width) {
      for (let receiver = 0; receiver < agents; receiver++) {
        if (!space.place(position, at, type, receiver, reached, count * width)) continue;
        const strain = space.strain(reached, count * width);
        let place = count;
        for (; place > 0 && strains[place - 1] > strain; place--) {
          strains[place] = strains[place - 1];
          order[place] = order[place - 1];
        }
        strains[place] = strain;
        order[place] = count++ * width;
      }
    }
    // Only a less strained state can beat another, so each is compared with those kept before it.
    let kept = 0;
    for (let index = 0; index < count; index++) {
      let rival = 0;
      while (rival < kept && !space.noWorse(reached, order[rival], reached, order[index])) rival++;
      if (rival === kept) order[kept++] = order[index];
    }
    this.work += 50 + (position.length * agents) / 2 + count * kept;
    const result = new Float64Array(kept * width);
    for (let index = 0, to = 0; index < kept; index++) {
      for (let entry = 0; entry < width; entry++) result[to++] = reached[order[index] + entry];
    }
    return result;
  }
}

/** How much room a position leaves the allocator: more for more states, and for less strained ones. It only steers. */
export function easeOf(space: StateSpace, position: Position): number {
  const least = space.strain(position, 0);
  let total = 0;
  for (let at = 0; at < position.length; at += space.width) total += Math.exp(2 * (least - space.strain(position, at)));
  return Math.log(total) - 2 * least;
}
