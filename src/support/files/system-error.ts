import { getSystemErrorMap } from 'node:util';
import { messageOf } from '../errors.js';

/** Why a file operation failed, without the code, call and path that Node adds. */
export function systemCause(error: unknown): string {
  const { errno } = error as NodeJS.ErrnoException;
  return (errno !== undefined && getSystemErrorMap().get(errno)?.[1]) || messageOf(error);
}
