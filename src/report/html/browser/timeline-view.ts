import { type Frame, NOBODY, type SectionData, type Timeline } from '../data.js';
import { grouped } from '../text.js';
import { button, type Child, card, hint, html, svg } from './dom.js';
import { BLUE, RED } from './drawing.js';
import { SceneView, windowText } from './scene-view.js';
import { Slider } from './slider.js';
import type { ValuesView } from './values-view.js';

const isUnfair = (frame: Frame): boolean => frame.failures.length > 0;
const hasCycle = (frame: Frame): boolean => frame.cycle !== undefined;

/** The envy graph of an allocation or a schedule, under a slider that runs through the calendar. */
export class TimelineView {
  readonly element: HTMLElement;
  private readonly calendar: readonly Frame[];
  private readonly scene: SceneView;
  private readonly slider: Slider;
  private readonly typed = html('input', { type: 'number', min: 1 });
  private place = 0;

  constructor(
    private readonly section: SectionData,
    private readonly timeline: Timeline,
    private readonly values: ValuesView,
  ) {
    const { frames, notes } = timeline;
    this.calendar = section.future ? frames.toReversed() : frames;
    this.scene = new SceneView(section);
    this.slider = new Slider('Round', (place) => this.moveTo(place), this.marks());
    this.typed.max = String(section.rounds);
    this.typed.addEventListener('change', () => this.moveTo(this.nearest(this.typed.valueAsNumber, () => true)));
    const controls = html(
      'div',
      { class: 'controls' },
      html('label', {}, 'Go to round ', this.typed),
      this.jump('Next unfair round', isUnfair),
      this.jump('Next round with a cycle', hasCycle),
      html('span', { class: 'hint' }, this.tally()),
    );
    this.element = card('graph', 'Envy round by round', notes, this.slider.element, controls, this.scene.element);
  }

  /** Opens on the first unfair round, or else on the envy over all items. */
  start(): void {
    const unfair = this.calendar.findIndex(isUnfair);
    this.moveTo(unfair >= 0 ? unfair : this.section.future ? 0 : this.calendar.length - 1);
  }

  private tally(): string {
    const { calendar, section } = this;
    const of = `of ${grouped(calendar.length)}${calendar.length < section.rounds ? ' drawn' : ''}`;
    const [unfair, cyclic] = [isUnfair, hasCycle].map((test) => calendar.filter(test).length);
    const cycles = `Rounds with a cycle${cyclic > 0 ? ' (low marks)' : ''}: ${grouped(cyclic)} ${of}.`;
    return `${cycles} Unfair rounds${unfair > 0 ? ' (tall marks)' : ''}: ${grouped(unfair)} ${of}.`;
  }

  private marks(): SVGElement {
    const last = Math.max(1, this.calendar.length - 1);
    const ticks = (test: (frame: Frame) => boolean, top: number, height: number, stroke: string): SVGElement => {
      const d = this.calendar.map((frame, place) => (test(frame) ? `M${place} ${top}v${height}` : '')).join('');
      return svg('path', { d, stroke, 'stroke-width': last < 60 ? 5 : 1.5, 'vector-effect': 'non-scaling-stroke' });
    };
    const attributes = { viewBox: `0 0 ${last} 18`, preserveAspectRatio: 'none', 'aria-hidden': 'true' };
    return svg('svg', attributes, ticks(isUnfair, 0, 12, RED), ticks(hasCycle, 14, 4, BLUE));
  }

  private jump(label: string, test: (frame: Frame) => boolean): Child {
    const places = [...this.calendar.keys()].filter((place) => test(this.calendar[place]));
    return places.length > 0 && button(label, () => this.moveTo(places.find((at) => at > this.place) ?? places[0]));
  }

  /** The place of the frame that passes `test` and is nearest to a round; the present one if there is none. */
  private nearest(round: number, test: (frame: Frame) => boolean): number {
    let [best, least] = [this.place, Number.POSITIVE_INFINITY];
    for (const [place, frame] of this.calendar.entries()) {
      const distance = Math.abs(frame.round - round);
      if (test(frame) && distance < least) [best, least] = [place, distance];
    }
    return best;
  }

  private moveTo(place: number): void {
    const { section, calendar, values } = this;
    const { columns, first } = section.table;
    const { round } = calendar[place];
    this.place = place;
    const scenes = this.timeline.frames.slice(0, section.future ? calendar.length - place : place + 1);
    const owners = columns.map(({ owner }) => owner ?? NOBODY);
    for (const { moves = [] } of scenes) for (const [item, owner] of moves) owners[item - first] = owner;
    values.show(owners, round);
    this.slider.set(place, calendar.length, `Round ${round} of ${section.rounds}`);
    this.typed.value = String(round);
    this.scene.show({
      scenes,
      title: `Round ${grouped(round)}: ${windowText(section, round)}`,
      allWell: section.notion ? `✓ ${section.notion} at this round.` : '✓ All that is asked of this round holds.',
      counting: owners.map((owner, column) => (values.counts(columns[column].round) ? owner : NOBODY)),
      withoutWorth: this.withoutWorth(round),
    });
  }

  private withoutWorth(round: number): Child[] {
    const kept = this.calendar.filter(({ worth }) => worth).length;
    if (kept === 0) return [hint('What each bundle is worth to each agent is left out, to keep the page small.')];
    const place = this.nearest(round, ({ worth }) => worth !== undefined);
    const go = (): void => {
      this.moveTo(place);
      this.scene.element.querySelector<HTMLElement>('.scroller')?.focus();
    };
    return [
      hint(`To keep the page small, what each bundle is worth is kept for only ${grouped(kept)} rounds.`),
      button(`Go to round ${grouped(this.calendar[place].round)}, the nearest`, go),
    ];
  }
}
