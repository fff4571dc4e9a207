/** Variables by how often they took part in recent conflicts, as a binary heap. */
export class Activity {
  private readonly scores: number[] = [];
  private readonly heap: number[] = [];
  private readonly places: number[] = [];
  private increment = 1;

  add(): void {
    this.scores.push(0);
    this.places.push(-1);
    this.insert(this.scores.length - 1);
  }

  insert(variable: number): void {
    if (this.places[variable] < 0) this.rise(variable, this.heap.push(variable) - 1);
  }

  bump(variable: number): void {
    this.scores[variable] += this.increment;
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  decay(): void {
    this.increment /= 0.95;
    if (this.increment < 1e100) return;
    for (const variable of this.scores.keys()) this.scores[variable] /= 1e100;
    this.increment /= 1e100;
  }

  /** The most active variable, or −1. */
  take(): number {
    const { heap, scores, places } = this;
    if (heap.length === 0) return -1;
    const top = heap[0];
    const last = heap.pop() as number;
    places[top] = -1;
    if (heap.length === 0) return top;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= scores[last]) break;
      this.put(heap[child], place);
      place = child;
    }
    this.put(last, place);
    return top;
  }

  private rise(variable: number, from: number): void {
    const { heap, scores } = this;
    let place = from;
    for (; place > 0 && scores[heap[(place - 1) >> 1]] < scores[variable]; place = (place - 1) >> 1)
      this.put(heap[(place - 1) >> 1], place);
    this.put(variable, place);
  }

  private put(variable: number, place: number): void {
    this.heap[place] = variable;
    this.places[variable] = place;
  }
}
