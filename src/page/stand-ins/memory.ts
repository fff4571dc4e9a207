// The page's files: those of the package, those that the user gave, and those that a command saved.

import { resolve } from 'pathe';
import type { PageFile } from '../messages.js';

/** The build supplies the text of each file that the engine reads from its own package, by absolute path. */
declare const PACKAGE_FILES: Record<string, string>;

const inputs = new Map<string, Blob>();
const saved = new Map<string, PageFile>();

export const absolute = (name: string): string => resolve('/', name);

export function addInput({ name, content }: PageFile): void {
  inputs.set(absolute(name), content);
}

export function addSaved(file: PageFile): void {
  saved.set(absolute(file.name), file);
}

export function savedFiles(): PageFile[] {
  return [...saved.values()];
}

export function contentOf(name: string): Blob | string | undefined {
  const path = absolute(name);
  return saved.get(path)?.content ?? inputs.get(path) ?? PACKAGE_FILES[path];
}

export function namesIn(folder: string): string[] {
  const prefix = `${absolute(folder)}/`;
  return Object.keys(PACKAGE_FILES).flatMap((path) => (path.startsWith(prefix) ? [path.slice(prefix.length)] : []));
}
