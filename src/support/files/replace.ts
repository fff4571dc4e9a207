// A file is replaced by writing a partial one beside it, and renaming that.

import { createHash, randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const PARTIAL_FILE = /^envyproof-([\da-f]{8})-(\d+)-[\da-f]{8}\.partial$/;
const THIS_MACHINE = createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
/** Another machine's process cannot be asked, so its file is taken as abandoned once it has lain this long. */
const ABANDONED_MS = 3_600_000;

/** What Windows answers while a virus scanner or an indexer has the file open. */
const HELD_OPEN = ['EPERM', 'EACCES', 'EBUSY'];
const WAITS_MS = [10, 30, 100, 300, 600, 1000, 2000];

/** The name says who writes it, so that the file of a process that was killed can be told. */
export function partialFileBeside(path: string): string {
  return join(dirname(path), `envyproof-${THIS_MACHINE}-${process.pid}-${randomBytes(4).toString('hex')}.partial`);
}

/** The new file gets the permissions and the owner of the `existing` one, where the system allows. */
export async function replaceFile(
  path: string,
  content: string | Iterable<Uint8Array>,
  existing?: Stats,
): Promise<void> {
  await removeAbandoned(dirname(path));
  const partial = partialFileBeside(path);
  const file = await fs.open(partial, 'wx', existing?.mode);
  try {
    try {
      await fs.writeFile(file, content);
      if (existing) await file.chown(existing.uid, existing.gid).catch(() => {});
      if (existing) await file.chmod(existing.mode).catch(() => {});
      await file.sync();
    } finally {
      await file.close();
    }
    await renameWhenFree(partial, path);
  } catch (error) {
    await fs.unlink(partial).catch(() => {});
    throw error;
  }
}

async function renameWhenFree(from: string, to: string): Promise<void> {
  for (const wait of WAITS_MS) {
    try {
      return await fs.rename(from, to);
    } catch (error) {
      if (!HELD_OPEN.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await setTimeout(wait);
    }
  }
  await fs.rename(from, to);
}

const tidied = new Set<string>();

/** Once for each folder. A file that cannot be removed does no harm. */
async function removeAbandoned(folder: string): Promise<void> {
  if (tidied.has(folder)) return;
  tidied.add(folder);
  for (const name of await fs.readdir(folder).catch(() => [])) {
    const [, machine, pid] = PARTIAL_FILE.exec(name) ?? [];
    const path = join(folder, name);
    const file = machine && (await fs.stat(path).catch(() => undefined));
    if (!file) continue;
    const hasEnded = machine === THIS_MACHINE && !isRunning(Number(pid));
    if (hasEnded || Date.now() - file.mtimeMs > ABANDONED_MS) await fs.unlink(path).catch(() => {});
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
