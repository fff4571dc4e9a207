// The files that a user's algorithm is made of, so that a checkpoint or a worker can tell when they have changed.

import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const IMPORT = /\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g;
const SCRIPT = /\.(py|[cm]?[jt]s|r|jl|rb|pl|sh|m|sage|jar|java|lua|hs|ml)$/i;
const SHELL_WORD = /"([^"]*)"|'([^']*)'|[^\s;&|<>()]+/g;
const SHELL_TOKEN = new RegExp(`${SHELL_WORD.source}|[;&|<>()]`, 'g');
const OTHER_CODE =
  /\.(exe|com|bat|cmd|ps1|dll|wasm|class|pyz|pyc|go|rs|c|cc|cpp|cs|csx|fsx|kts?|scala|swift|zig|nim|dart|php|tcl|awk|jq|gp?|wls?|mpl|rkt|scm|lisp|clj|exs?|lean|groovy|bash|zsh|[jt]sx)$/i;
/** An interpreter there differs from machine to machine, and is updated, while the algorithm stays the same. */
const SYSTEM_PROGRAM = /^\/(usr\/)?s?bin\//;

const isCode = (path: string): boolean => SCRIPT.test(path) || OTHER_CODE.test(path) || isOwnExecutable(path);

/** As in `timeout 60 ./solver`. On some disks every file is marked executable, so the name must have no ending. */
function isOwnExecutable(path: string): boolean {
  return (
    !SYSTEM_PROGRAM.test(path) &&
    /(^|\/)([^./]+|a\.out)$/.test(path) &&
    isFile(path) &&
    (statSync(path).mode & 0o111) !== 0
  );
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function checksumOf(contents: Iterable<Buffer>): string {
  const hash = createHash('sha256');
  for (const content of contents) hash.update(`${content.length}:`).update(content);
  return hash.digest('hex').slice(0, 32);
}

/** Covers the module and the files that it imports by a relative path. `packages` are its other imports. */
export function moduleSources(path: string): { files: string[]; checksum: string; packages: string[] } {
  const files = new Map([[resolve(path), readFileSync(path)]]);
  const packages: string[] = [];
  for (const [file, content] of files) {
    for (const [, name] of content.toString().matchAll(IMPORT)) {
      const imported = ['', '.js', '.json'].map((ending) => resolve(dirname(file), name + ending)).find(isFile);
      if (!name.startsWith('.')) packages.push(name);
      else if (imported && !files.has(imported)) files.set(imported, readFileSync(imported));
    }
  }
  return { files: [...files.keys()], checksum: checksumOf(files.values()), packages };
}

/** The words of each command of a shell line, less the settings before it and the files that its output goes to. */
function commandsIn(line: string): string[][] {
  const commands: string[][] = [[]];
  let last = '';
  for (const [token, double, single] of line.matchAll(SHELL_TOKEN)) {
    const words = commands[commands.length - 1];
    const isSetting = words.length === 0 && /^(\w+=|(exec|env|time|nice|call)$)/.test(token);
    if (/^[;&|()]$/.test(token)) commands.push([]);
    else if (last !== '>' && !isSetting && !/^[<>]$/.test(token)) words.push(double ?? single ?? token);
    last = token;
  }
  return commands;
}

/** The file that a command's first word starts, unless it is looked for on PATH or belongs to the system. */
function startedBy(word = ''): string[] {
  if (process.platform === 'win32') return ['', '.com', '.exe', '.bat', '.cmd'].map((ending) => word + ending);
  return word.includes('/') && !SYSTEM_PROGRAM.test(word) ? [word] : [];
}

export interface ProgramSources {
  /** What the command names of its own code. Other files may be its output, and so do not count. */
  files: string[];
  /** Of the scripts among them, reckoned as every release has done. */
  scriptChecksum: string;
  /** Of the others, and empty if there are none. */
  filesChecksum: string;
}

export function programSources(command: string): ProgramSources {
  const words = Array.from(command.matchAll(SHELL_WORD), ([word, double, single]) => double ?? single ?? word);
  const scripts = words
    .filter((word, place) => SCRIPT.test(word) || (place === 0 && /^[^/].*\//.test(word)))
    .filter(isFile);
  const others = commandsIn(command)
    .flatMap((each) => [...startedBy(each[0]), ...each.map((word) => word.replace(/^-[\w-]+=/, '')).filter(isCode)])
    .filter((path) => !scripts.includes(path) && isFile(path));
  const checksum = (paths: string[]): string => checksumOf(paths.map((path) => readFileSync(path)));
  return {
    files: [...new Set([...scripts, ...others])],
    scriptChecksum: checksum(scripts),
    filesChecksum: others.length > 0 ? checksum(others) : '',
  };
}

/** The files of whichever algorithm the options name. One that cannot be read is reported when it is run. */
export function filesOf({ program, module }: { program?: unknown; module?: unknown }): string[] {
  try {
    if (typeof program === 'string') return programSources(program).files;
    return typeof module === 'string' ? moduleSources(module).files : [];
  } catch {
    return [];
  }
}
