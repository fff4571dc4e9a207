import type { ValueTypeName } from './value-types.js';

export type Given = Record<string, unknown>;

/** One option: its flag, its key in the library, and its entry in an answer's `question`. */
export interface Option {
  type: ValueTypeName;
  /** What `--help` shows for its value, such as `<n>`. A switch has none. */
  value?: string;
  help: string;
  /** In `--help`. */
  heading?: string;
  hidden?: boolean;
  choices?: readonly string[];
  /** What leaving it out comes to. A switch that is on by default has a flag that starts with `--no-`. */
  default?: string | number | boolean | ((options: never) => unknown);
  /** It says how the work is done or the answer shown, or is stated in another option's form. So `question` omits it. */
  unstated?: boolean;
  /** Its entry in `question`, where that depends on other options. */
  stated?(options: never): unknown;
  /** It must be given, unless one of these is. */
  requiredUnless?: readonly string[];
  /** It means nothing without this one. */
  needs?: string;
  /** These cannot be honoured together with it. */
  excludes?: readonly string[];
  /** Called if it is given. It can replace options by those that they are short for, and give notices. */
  settle?(options: never, warn: (sentence: string) => void): Given | undefined;
  /** The command line takes it as an optional operand, or does not have it. */
  flag?: 'operand' | 'none';
  /** Set if the library does not have it: what to do there. */
  inLibrary?: string;
  /** Its flag names a file that is read. */
  reads?: boolean;
  /** Its flag names a file or a folder that is written. The library, if it has the option, takes a switch. */
  writes?: Output;
}

/** The endings that suit the file, or `folder`. With `any`, the command itself judges the name. */
export type Output = readonly string[] | 'folder' | 'any';

export type Options<Key extends string = string> = Record<Key, Option>;

/** All that a command takes. Its flags, the library's check and its answer's `question` come from this. */
export interface Declaration<Key extends string = string> {
  name: string;
  options: Options<Key>;
  /** Options of other commands that a user may well try here, each with what to do in its place. */
  refuses?: Record<string, string>;
}

/** `maxValue` is `--max-value`. */
export function flagOf(key: string, option?: Option): string {
  return `--${option?.default === true ? 'no-' : ''}${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Whether a value asks for anything that leaving it out would not. */
export function isGiven(value: unknown, option?: Option): boolean {
  if (value === undefined || value === null) return false;
  if (Array.isArray(value)) return value.length > 0;
  return value !== (option?.default ?? false);
}
