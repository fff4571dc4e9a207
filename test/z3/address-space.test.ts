import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { builtFile } from '../../src/support/paths.js';

function underLimit(kilobytes, ...args) {
  const script = `ulimit -v ${kilobytes} && exec "$@"`;
  return spawnSync('sh', ['-c', script, 'sh', process.execPath, ...args], { encoding: 'utf8' });
}

const solve = (kilobytes) =>
  underLimit(kilobytes, builtFile('cli/envyproof.cjs'), 'solve', 'eight-goods', '--engine', 'z3', '--json');

test('Z3 answers under ulimit -v, or the limit is named', () => {
  expect(JSON.parse(solve(8_000_000).stdout).verdict).toBe('no');
  expect(JSON.parse(solve(2_500_000).stdout)).toMatchObject({
    verdict: 'unknown',
    reason: expect.stringContaining('ulimit -v allows 2.4 GB'),
  });
});

test('only as many threads start as ulimit -v has room for', () => {
  const script = `(async () => {
    const { parseJobs } = await import(${JSON.stringify(builtFile('jobs/options.js'))});
    const { ThreadPool } = await import(${JSON.stringify(builtFile('jobs/threads/pool.js'))});
    const { exhaustSpec } = await import(${JSON.stringify(builtFile('prove/grid/exhaust.js'))});
    const threads = parseJobs(64, console.log);
    const pool = new ThreadPool(threads);
    const spec = exhaustSpec({ claim: 'fair-exists', agents: 2, batches: '1x2', values: '0,1' });
    await Promise.all(Array.from({ length: threads }, () => pool.prepare(spec)));
    await pool.close();
  })()`;
  expect(underLimit(4_000_000, '-e', script)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Using [4-8] of 64 threads: ulimit -v/),
  });
});
