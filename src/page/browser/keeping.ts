// Keeps what was typed. The history entry outlasts a reload, even where a browser gives a local file no storage, and
// is this window's alone. Storage also outlasts the window.

import { button, fill, html } from '../../report/html/browser/dom.js';
import { type Kept, onChange, type Saved, savedUnder } from './parts.js';

const KEY = 'envyproof';
/** Browsers allow only a few changes of the history in a second. */
const PAUSE_MS = 400;

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Whether the text was written. If it was not, no older text is left in its place. */
function replace(write: (text: string | null) => void, text: string): boolean {
  try {
    write(text);
    return true;
  } catch {
    attempt(() => write(null));
    return false;
  }
}

const toHistory = (text: string | null): void => history.replaceState(text, '');
const toStorage = (text: string | null): void =>
  text === null ? localStorage.removeItem(KEY) : localStorage.setItem(KEY, text);

/** Restores the forms, and keeps each change from then on. The element says so, and offers to clear them. */
export function keepForms(forms: Record<string, Kept>): HTMLElement {
  const save = (): Saved => Object.fromEntries(Object.entries(forms).map(([name, form]) => [name, form.save()]));
  const restore = (saved: Saved): void => {
    for (const [name, form] of Object.entries(forms)) form.restore(savedUnder(saved, name));
  };
  restore(attempt(() => JSON.parse(history.state ?? localStorage.getItem(KEY))) ?? {});

  const status = html('span', {}, 'What you type is kept in this browser.');
  let kept = JSON.stringify(save());
  let [isSafe, timer] = [true, 0];
  const keep = (): void => {
    timer = 0;
    const text = JSON.stringify(save());
    // Storage is written only after an edit, since it may hold the newer work of another window.
    const isInHistory = text === history.state || replace(toHistory, text);
    if (text === kept) return;
    kept = text;
    const isStored = replace(toStorage, text);
    isSafe = isInHistory || isStored;
    const limit = isInHistory ? 'only until you close this window' : 'nowhere, so save what you need';
    fill(status, `What you type is kept ${isStored ? 'in this browser' : limit}.`);
  };
  onChange(document, () => {
    if (timer === 0) timer = setTimeout(keep, PAUSE_MS);
  });
  for (const type of ['hashchange', 'pagehide']) addEventListener(type, keep);
  addEventListener('beforeunload', (event) => {
    keep();
    if (!isSafe) event.preventDefault();
  });

  const clear = button('Clear all forms', () => confirm('Clear every table, definition and setting?') && restore({}));
  return html('p', {}, status, ' ', clear);
}
