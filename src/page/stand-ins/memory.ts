// The page's files: those of the package, those that the user gave, and those that a command saved.

import { resolve } from 'pathe';
import type { SentFile } from '../messages.js';

/** The build supplies the text of each file that the engine reads from its own package, by absolute path. */
declare const PACKAGE_FILES: Record<string, string>;

const inputs = new Map<string, SentFile>();
const saved = new Map<string, SentFile>();

export const absolute = (name: string): string => resolve('/', name);

export function addInput(file: SentFile): void {
  inputs.set(absolute(file.name), file);
}

export function addSaved(file: SentFile): void {
  saved.set(absolute(file.name), file);
}

export function savedFiles(): SentFile[] {
  return [...saved.values()];
}

export function chunksOf(name: string): Uint8Array[] | undefined {
  const path = absolute(name);
  if (Object.hasOwn(PACKAGE_FILES, path)) return [new TextEncoder().encode(PACKAGE_FILES[path])];
  return (saved.get(path) ?? inputs.get(path))?.chunks;
}

export function namesIn(folder: string): string[] {
  const prefix = `${absolute(folder)}/`;
  return Object.keys(PACKAGE_FILES).flatMap((path) => (path.startsWith(prefix) ? [path.slice(prefix.length)] : []));
}
