type Numbers = Int8Array | Uint8Array | Int32Array | Float64Array;

/** The array itself if it has this length, and otherwise a copy with room to spare. */
export function withRoom<Kind extends Numbers>(array: Kind, length: number): Kind {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => Kind)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A list of integers that allocates nothing once it has reached its largest size. */
export class IntList {
  items = new Int32Array(64);
  length = 0;

  push(item: number): void {
    if (this.length === this.items.length) this.items = withRoom(this.items, this.length + 1);
    this.items[this.length++] = item;
  }
}

/** The numbers, in place of what the list held. */
export function listOf(numbers: Iterable<number>, list: IntList): IntList {
  list.length = 0;
  for (const number of numbers) list.push(number);
  return list;
}
