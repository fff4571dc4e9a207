import { InputError } from '../support/errors.js';
import { quoted } from '../support/words.js';

// Lines such as `# delta: 9/10`, by which a table says what its cells cannot.

export const SETTING_KEYS = ['model', 'delta', 'kind', 'batches', 'weights', 'note', 'source'];
const SYNONYMS: Record<string, string> = {
  δ: 'delta',
  discount: 'delta',
  'discount factor': 'delta',
  'batch sizes': 'batches',
  entitlements: 'weights',
};
const SETTING = new RegExp(
  String.raw`^(?:#+\s*)?(${[...SETTING_KEYS, ...Object.keys(SYNONYMS)].join('|').replaceAll(' ', '[ _-]')})\s*[:=]\s*,?(.*)$`,
  'is',
);

export function settingOf(line: string): { key: string; value: string } | undefined {
  const found = SETTING.exec(line);
  if (!found) return undefined;
  const spelt = found[1].toLowerCase().replace(/[_-]/, ' ');
  const key = SYNONYMS[spelt] ?? spelt;
  return { key, value: key === 'delta' ? found[2].replace(/^0,/, '0.') : found[2] };
}

/** The settings among the comments of LaTeX or of a program, whose notes are for their own readers. */
export function settingsAmong(comments: readonly string[]): Record<string, string> {
  const settings: Record<string, string> = {};
  for (const { key, value } of comments.flatMap((comment) => settingOf(comment) ?? [])) {
    if (key === 'note' || key === 'source' || value === '') continue;
    if (key in settings) throw new InputError(`${quoted(key)} is set twice in the comments`);
    settings[key] = value;
  }
  return settings;
}

/** The text of each line that starts with # or %. */
export function commentsIn(text: string): string[] {
  return [...text.matchAll(/^[ \t]*[#%]+(.*)/gm)].map(([, comment]) => comment.trim());
}

/** `[2, 1]`, `2, 1` and `2 1` are one list. */
export function listIn(setting: string): string[] {
  return setting
    .replace(/^[[(]|[\])]$/g, '')
    .replace(/\s*([x×/])\s*/g, '$1')
    .split(/[\s,;]+/)
    .filter((entry) => entry !== '');
}
