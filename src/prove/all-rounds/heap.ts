/** A queue that gives out its entries by rising `priority`. */
export class Heap<Entry extends { priority: number }> {
  private readonly entries: Entry[] = [];

  get size(): number {
    return this.entries.length;
  }

  push(entry: Entry): void {
    const { entries } = this;
    let place = entries.length;
    for (
      let above = (place - 1) >> 1;
      place > 0 && entries[above].priority > entry.priority;
      above = (place - 1) >> 1
    ) {
      entries[place] = entries[above];
      place = above;
    }
    entries[place] = entry;
  }

  pop(): Entry | undefined {
    const { entries } = this;
    const [first, last] = [entries[0], entries.pop()];
    if (!last || entries.length === 0) return last;
    let place = 0;
    for (let below = 1; below < entries.length; below = 2 * place + 1) {
      if (below + 1 < entries.length && entries[below + 1].priority < entries[below].priority) below++;
      if (entries[below].priority >= last.priority) break;
      entries[place] = entries[below];
      place = below;
    }
    entries[place] = last;
    return first;
  }
}
