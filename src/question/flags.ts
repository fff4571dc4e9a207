import { flagsOf, parseIdentity } from '../algorithms/own/named.js';
import { criterionToData, parseCriterion } from '../language/criterion.js';
import { quotedForShell } from '../support/shell.js';

const DEFAULT_SETTING = { model: 'future', delta: '1', kind: 'goods' };

/**
 * The flags that give these options on a command line, less those that only repeat a default.
 * A list stands for a flag that is repeated.
 */
export function asFlags(options: object): string[] {
  const defaults: Record<string, unknown> = { ...DEFAULT_SETTING, ...criterionToData(parseCriterion({})) };
  return Object.entries(options).flatMap(([key, value]) => {
    if (value === undefined || value === false || JSON.stringify(value) === JSON.stringify(defaults[key])) return [];
    if (key === 'own') return asFlags(flagsOf(parseIdentity(value)));
    if (key === 'claim' && 'own' in options) return [];
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (key === 'define') return [value].flat().flatMap((each) => [flag, quotedForShell(each.name ?? 'FILE.fair')]);
    if (key === 'weights') return [flag, [value].flat().join()];
    return value === true ? [flag] : [value].flat().flatMap((each) => [flag, quotedForShell(String(each))]);
  });
}
