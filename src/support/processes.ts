import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

/**
 * Ends a process that leads its own group, and all that it started. Windows has no groups, and may give the id of a
 * process that has exited to another, so nothing is done there for one that has.
 */
export function endProcessGroup(pid: number | undefined, hasExited: boolean): void {
  if (!pid) return;
  try {
    if (process.platform !== 'win32') process.kill(-pid, 'SIGKILL');
    else if (!hasExited) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f']);
  } catch {
    // Nothing of the group is left.
  }
}

/** A thread that waits for a child process cannot be ended, and would keep this process from exiting. */
export function endChildGroups(): void {
  for (const pid of childIds().match(/\d+/g) ?? []) endProcessGroup(Number(pid), false);
}

function childIds(): string {
  if (process.platform === 'win32') return '';
  try {
    return readdirSync('/proc/self/task')
      .map((thread) => readFileSync(`/proc/self/task/${thread}/children`, 'utf8'))
      .join(' ');
  } catch {
    return spawnSync('pgrep', ['-P', String(process.pid)], { encoding: 'utf8' }).stdout ?? '';
  }
}
