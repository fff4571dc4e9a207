import { flagsOf, parseIdentity } from '../algorithms/own/named.js';
import { criterionToData, parseCriterion } from '../language/criterion.js';
import { quotedForShell } from '../support/shell.js';

const DEFAULT_SETTING = { model: 'future', delta: '1', kind: 'goods' };

/** The options in a spec, which has an identity where they have a program or a module. */
export function withOwnAlgorithmNamed(options: object): Record<string, unknown> {
  const { own, ...rest } = options as Record<string, unknown>;
  return own === undefined ? rest : { ...flagsOf(parseIdentity(own)), ...rest, claim: undefined };
}

/**
 * The flags that give these options on a command line, less those that only repeat a default.
 * A list stands for a flag that is repeated.
 */
export function asFlags(options: object): string[] {
  const defaults: Record<string, unknown> = { ...DEFAULT_SETTING, ...criterionToData(parseCriterion({})) };
  return Object.entries(withOwnAlgorithmNamed(options)).flatMap(([key, value]) => {
    if (value === undefined || value === false || JSON.stringify(value) === JSON.stringify(defaults[key])) return [];
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (key === 'define')
      return ([value].flat() as { name?: string }[]).flatMap((each) => [
        flag,
        quotedForShell(each.name ?? 'FILE.fair'),
      ]);
    if (key === 'data') return [flag, quotedForShell(JSON.stringify(value))];
    if (key === 'weights') return [flag, quotedForShell([value].flat().join())];
    return value === true ? [flag] : [value].flat().flatMap((each) => [flag, quotedForShell(String(each))]);
  });
}
