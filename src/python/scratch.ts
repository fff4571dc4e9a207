// Commands read and write files. Data that exists only in Python becomes one for the length of a call.

import { existsSync, mkdtempSync, readFileSync, rmSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { startsWith } from '../support/files/bytes.js';
import type { Content, Tagged } from './protocol.js';

/** It is removed when the process ends. */
export function makeScratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'envyproof-python-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The files of one call. */
export class Scratch {
  /** Each path, with the argument that it stands for. */
  private readonly labels = new Map<string, string>();
  private readonly outputs = new Map<string, string>();

  constructor(private readonly folder: string) {}

  input(label: string, ending: string, content: Content | string): string {
    const path = this.pathFor(label, ending);
    if (typeof content === 'string') writeFileSync(path, content);
    else writeFileSync(path, 'json' in content ? content.json : Buffer.from(content.base64, 'base64'));
    return path;
  }

  output(key: string, ending: string): string {
    const path = this.pathFor(key, `.${ending}`);
    this.outputs.set(key, path);
    return path;
  }

  /** Changes the data of an argument, if it was given as data. */
  rewrite(label: string, change: (json: string) => string): void {
    const path = join(this.folder, `${label}.json`);
    if (this.labels.has(path)) writeFileSync(path, change(readFileSync(path, 'utf8')));
  }

  /** What the command wrote, under the key of each option. */
  written(): [string, Tagged][] {
    return [...this.outputs].flatMap(([key, path]): [string, Tagged][] => {
      if (!existsSync(path)) return [];
      const bytes = readFileSync(path);
      if (startsWith(bytes, '1f8b')) return [[key, { base64: bytes.toString('base64') }]];
      return [[key, path.endsWith('.json') ? { json: bytes.toString() } : bytes.toString()]];
    });
  }

  /** The text, with the names of the arguments in place of these files. */
  withoutPaths(text: string): string {
    if (!text.includes(this.folder + sep)) return text;
    const lines = text.split('\n').filter((line) => !(line.startsWith('Saved ') && line.includes(this.folder + sep)));
    return [...this.labels].reduce((said, [path, label]) => said.replaceAll(path, label), lines.join('\n'));
  }

  clear(): void {
    for (const path of this.labels.keys()) if (existsSync(path)) unlinkSync(path);
  }

  private pathFor(label: string, ending: string): string {
    const earlier = [...this.labels.values()].filter((each) => each === label || each.startsWith(`${label}-`)).length;
    const name = earlier === 0 ? label : `${label}-${earlier + 1}`;
    const path = join(this.folder, name + ending);
    this.labels.set(path, name);
    return path;
  }
}
