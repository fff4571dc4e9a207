import { fill, hint, html } from '../../report/html/browser/dom.js';
import { run } from './engine.js';
import { announceChange, type Group, onChange, type Said, stack, stateOf } from './parts.js';
import { Prose } from './prose.js';

const TYPING_PAUSE_MS = 250;

/** An instance, and under it what the commands will read from it: the names, the values and the notices. */
export function withPreview(instance: Group): Group {
  const view = html('div', { class: 'preview', role: 'group', 'aria-label': 'What is read' });
  const whole = stack(instance, view);
  let shown: string | undefined;
  let reading = new AbortController();
  let read: Said[] = [];

  const show = async (signal: AbortSignal): Promise<void> => {
    const command = { argv: ['solve', ...instance.words()], inputs: instance.inputs(), onlyRead: true };
    const { preamble, stderr, fault, stdout } = await run(command, signal);
    if (signal.aborted) return;
    const prose = new Prose(view.closest('form') ?? whole.element);
    const lines = preamble.split('\n');
    const text = preamble ? prose.blocks(lines) : prose.complaint('Not read:', fault ?? stdout);
    fill(view, ...text, ...prose.notices(stderr));
    view.ariaBusy = 'false';
    read = preamble ? [['Read as', lines[0].replace(/^Read |\.$/g, '')]] : [];
    announceChange(view);
  };

  const refresh = (): void => {
    if (shown === stateOf(instance)) return;
    shown = stateOf(instance);
    reading.abort();
    reading = new AbortController();
    const { signal } = reading;
    read = [];
    view.hidden = instance.words().length === 0 || instance.lacks().length > 0;
    view.ariaBusy = 'true';
    if (view.hidden) fill(view, hint('Reading…'));
    else setTimeout(() => show(signal), TYPING_PAUSE_MS);
  };
  onChange(whole.element, refresh);
  return { ...whole, says: () => [...instance.says(), ...read] };
}
