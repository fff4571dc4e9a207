// Stands in for the few functions that the engine takes from node:buffer, crypto, events, module, os, url and util.
// biome-ignore-all lint/style/useNodejsImportProtocol: these are packages, and not Node's own modules

import stringWidth from 'string-width';
import { ensure } from '../../support/errors.js';
import { sha256 } from '../../verifier/core/sha256.js';

export { Buffer } from 'buffer';
export { EventEmitter } from 'events';
export { default as isDeepStrictEqual } from 'fast-deep-equal/es6/index.js';

export const availableParallelism = (): number => 1;
export const fileURLToPath = (url: URL): string => url.pathname;
export const getSystemErrorMap = (): Map<number, string[]> => new Map();
export const setMaxListeners = (): void => {};

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export function createHash(algorithm: string): object {
  ensure(algorithm === 'sha256', 'the page hashes only with SHA-256');
  return {
    update: (text: string) => ({
      digest: (encoding: BufferEncoding) => Buffer.from(sha256(text), 'hex').toString(encoding),
    }),
  };
}

export function createRequire(): (name: string) => unknown {
  return (name) => {
    ensure(name === 'string-width', `the page holds the package ${name}`);
    return stringWidth;
  };
}
