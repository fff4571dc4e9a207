// What the page has in the place of each module that needs Node. The build fails on any other import of Node.

/** These are replaced by a file of src/page/stand-ins/. */
export const STAND_INS = {
  'node:buffer': 'node',
  'node:crypto': 'node',
  'node:events': 'node',
  'node:fs': 'fs',
  'node:fs/promises': 'fs',
  'node:module': 'node',
  'node:os': 'node',
  'node:path': 'path',
  'node:process': 'process',
  'node:timers/promises': 'timers',
  'node:url': 'node',
  'node:util': 'node',
  'iconv-lite': 'code-pages',
  'src/support/files/destination.ts': 'output-files',
  'src/support/files/writable.ts': 'output-files',
  'src/support/files/write.ts': 'output-files',
  'src/verifier/files/gunzip.ts': 'gunzip',
};

/** These are left out. A question that reaches one is answered "unknown: this needs ...", with the words given here. */
export const LEFT_OUT = {
  'src/algorithms/own/named.ts': 'a program or a module',
  'src/api/run-own-algorithm.ts': 'a program or a module',
  'src/prove/symbolic/module-paths.ts': 'a module',
  'src/jobs/checkpoint.ts': 'checkpoint files',
  'src/jobs/queue/coordinator.ts': 'a queue',
  'src/jobs/threads/pool.ts': 'more threads',
  'src/verifier/files/pipe.ts': 'a pipe',
  'src/z3/session.ts': 'Z3',
};

/** A package may import these for features that envyproof does not use. */
export const UNUSED_BY_PACKAGE = { commander: ['node:child_process'] };
