import { fileURLToPath } from 'node:url';

// This file runs from src/ under the test runner and from dist/src/ everywhere else.
const root = new URL(import.meta.url.endsWith('.ts') ? '../../' : '../../../', import.meta.url);

/** A file shipped with the package, such as `package.json`. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(path, root));
}

/** A compiled module, such as `z3/child.js`: threads and child processes start from these. */
export function builtFile(path: string): string {
  return packageFile(`dist/src/${path}`);
}
