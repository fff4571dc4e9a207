import { button, type Child, html, setAvailable } from './dom.js';

/** A range of places from 0, with a button for one step each way. */
export class Slider {
  readonly element: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly back: HTMLElement;
  private readonly forward: HTMLElement;

  constructor(name: string, onMove: (place: number) => void, marks?: Child) {
    this.input = html('input', { type: 'range', min: 0, step: 1, 'aria-label': name });
    this.input.addEventListener('input', () => onMove(this.input.valueAsNumber));
    const step = (change: number) => (): void => {
      const place = this.input.valueAsNumber + change;
      if (place >= 0 && place <= Number(this.input.max)) onMove(place);
    };
    this.back = button('‹', step(-1), { 'aria-label': `Previous ${name.toLowerCase()}` });
    this.forward = button('›', step(1), { 'aria-label': `Next ${name.toLowerCase()}` });
    const track = html('div', { class: 'track' }, this.input, marks);
    this.element = html('div', { class: 'slider' }, html('span', {}, name), this.back, track, this.forward);
  }

  set(place: number, places: number, text: string): void {
    this.input.max = String(places - 1);
    this.input.value = String(place);
    this.input.setAttribute('aria-valuetext', text);
    setAvailable(this.back, place > 0);
    setAvailable(this.forward, place < places - 1);
  }
}
