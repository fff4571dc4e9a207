import { InputError } from '../support/errors.js';

/** The text of some definitions, and what to call it in a message. */
export interface Source {
  name: string;
  text: string;
}

/** How much of a long line is shown on each side of the caret. */
const REACH = 70;

/** An error that shows the line, with a caret under the place. */
export function errorAt({ name, text }: Source, offset: number, cause: string): InputError {
  const linesBefore = text.slice(0, offset).split(/\r\n?|\n/);
  const before = [...linesBefore[linesBefore.length - 1]];
  const after = [...text.slice(offset, offset + REACH).split(/[\r\n]/)[0]];
  const lead = before.length > REACH ? [...'...', ...before.slice(-REACH)] : before;
  const line = [...lead, ...after].join('').replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, ' ');
  const place = `${name}, line ${linesBefore.length}, column ${before.length + 1}`;
  return new InputError(`${place}: ${cause}\n  ${line}\n  ${' '.repeat(lead.length)}^`);
}
