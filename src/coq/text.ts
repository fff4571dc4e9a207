import { readFileSync } from 'node:fs';
import { packageFile } from '../support/paths.js';
import { safe } from '../support/words.js';

const WIDTH = 116;

/** A file of `coq/`. A Coq file is put together from these, so that it needs nothing but the standard library. */
export function piece(name: string): string {
  return readFileSync(packageFile(`coq/${name}.v`), 'utf8').trimEnd();
}

/** Words in lines of bounded width. All lines but the first are indented. */
export function filled(words: readonly string[], indent: string): string {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.length - 1;
    if (last >= 0 && indent.length + lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines.join(`\n${indent}`);
}

/** Text that stays inside a comment. Comments nest in Coq, and a quotation mark opens a string even there. */
export function inert(text: string): string {
  return safe(text).replaceAll('"', "'").replaceAll('(*', '( *').replaceAll('*)', '* )');
}

export function comment(...paragraphs: string[]): string {
  return `(* ${paragraphs.map((text) => filled(inert(text).split(' '), '   ')).join('\n\n   ')} *)`;
}

export function list(entries: readonly (string | number)[], indent = '   '): string {
  const words = entries.map((entry, index) => (index < entries.length - 1 ? `${entry};` : `${entry}`));
  return `[${filled(words, indent)}]`;
}

/** The letters, digits and underscores of a user's name, for use after a first letter. */
export function identifierPart(name: string): string {
  return name.replace(/[^A-Za-z0-9]+/g, '_').slice(0, 60);
}

/** `coqc` takes a file's name for that of a module, and refuses one with a hyphen or a dot. */
export function isModuleFile(name: string): boolean {
  return /^[\p{L}_][\p{L}\d_']*\.v$/u.test(name);
}
