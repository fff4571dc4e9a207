// Stands in for node:process, and for the global of that name.

import { absent } from './absent.js';

export const env = {};
export const stdin = { [Symbol.asyncIterator]: absent('standard input') };
export const stdout = {};
export const stderr = {};
export const cwd = (): string => '/';
export const uptime = (): number => performance.now() / 1000;
