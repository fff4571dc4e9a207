import { withRoom } from './growing.js';

/** Variables by how often they took part in recent conflicts, as a binary heap. */
export class Activity {
  scores = new Float64Array(64);
  /** In how many conflicts of all. */
  totals = new Int32Array(64);
  private heap = new Int32Array(64);
  /** By variable: its place in the heap, or −1. */
  private places = new Int32Array(64);
  private size = 0;
  private increment = 1.5;

  add(variable: number): void {
    this.scores = withRoom(this.scores, variable + 1);
    this.totals = withRoom(this.totals, variable + 1);
    this.heap = withRoom(this.heap, variable + 1);
    this.places = withRoom(this.places, variable + 1);
    this.rise(variable, this.size++);
  }

  insert(variable: number): void {
    if (this.places[variable] < 0) this.rise(variable, this.size++);
  }

  bump(variable: number): void {
    this.scores[variable] += this.increment;
    this.totals[variable]++;
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  decay(factor: number): void {
    this.increment /= factor;
    if (this.increment < 1e100) return;
    for (let variable = 0; variable < this.scores.length; variable++) this.scores[variable] /= 1e100;
    this.increment /= 1e100;
  }

  /** The most active variable, or −1. */
  take(): number {
    const { heap, scores, places } = this;
    if (this.size === 0) return -1;
    const top = heap[0];
    const size = --this.size;
    const last = heap[size];
    places[top] = -1;
    if (size === 0) return top;
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && scores[heap[child + 1]] > scores[heap[child]]) child++;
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
