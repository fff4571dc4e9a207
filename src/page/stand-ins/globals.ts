// The build puts these in the place of Node's globals of the same names.
// biome-ignore-all lint/style/useNodejsImportProtocol: these are packages, and not Node's own modules

export { Buffer } from 'buffer';
export * as process from './process.js';

/** Node's timers are objects. This one turns into the browser's number when it is cleared. */
export function setTimeout(action: () => void, milliseconds: number): object {
  const id = globalThis.setTimeout(action, milliseconds);
  const timer = { valueOf: () => id, ref: (): object => timer, unref: (): object => timer };
  return timer;
}
