import { InputError } from '../support/errors.js';

/** Both count from 1. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  let [line, start] = [1, 0];
  for (const end of text.slice(0, offset).matchAll(/\r\n?|\n/g)) [line, start] = [line + 1, end.index + end[0].length];
  return { line, column: offset - start + 1 };
}

/** A complaint about the text at this offset. */
export function faultAt(text: string, offset: number, cause: string): InputError {
  const { line, column } = positionOf(text, offset);
  return new InputError(`line ${line}, column ${column}: ${cause}`);
}
