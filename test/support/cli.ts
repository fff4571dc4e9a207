import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { builtFile, packageFile } from '../../src/support/paths.js';

export const casePath = (name) => packageFile(`test/cases/${name}.json`);

/** Starts the built command line. `done` gives its exit code and output, and `json` parses the latter. */
export function start(args, { input, ...options } = {}) {
  const child = spawn(process.execPath, [builtFile('cli/envyproof.cjs'), ...args], options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  child.stdin.on('error', () => {});
  if (input !== null) child.stdin.end(input);
  const done = new Promise((resolve) => {
    child.on('close', (code) =>
      resolve({
        code,
        ...output,
        get json() {
          return JSON.parse(output.stdout);
        },
      }),
    );
  });
  return { child, output, done };
}

export const cli = (args, options) => start(args, options).done;

/** A folder that is removed after the test. `file(name, content)` gives a path in it, writing any content. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'envyproof-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const file = (name, content) => {
    const path = join(folder, name);
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    if (content !== undefined) writeFileSync(path, raw ? content : JSON.stringify(content));
    return path;
  };
  return { folder, file };
}
