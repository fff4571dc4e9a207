import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { threadLimits } from '../support/address-space.js';

// The process that Z3 runs in. Each message is SMT-LIB text, and is answered by what Z3 prints.

/** The parts of the WebAssembly module that are used. They are internals, which is why the version is pinned. */
interface Emscripten {
  HEAPU32: Uint32Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  ccall(name: string, returns: 'string', types: string[], values: unknown[]): string;
}

// Z3 blocks this thread, so another one ends the process as soon as the parent's end of standard input closes.
new Worker(new URL('./lifeline.js', import.meta.url), { resourceLimits: threadLimits() });

// A question runs little of Z3's code, and most of that once. Checking and optimising less halves the cost of starting.
// Unlike on the command line, a flag that this version of V8 lacks is passed over.
setFlagsFromString('--wasm-lazy-validation');
setFlagsFromString('--wasm-tiering-budget=100000000');

const { Z3, em } = await (await import('z3-solver')).init();
const module: Emscripten = em;
// The classic simplex core is several times quicker than the default on all of our linear scripts.
Z3.global_param_set('smt.arith.solver', '2');
const context = Z3.mk_context(Z3.mk_config());

/** The package's own asynchronous call corrupts its input now and then, so the text is copied in by hand. */
function evaluate(script: string): string {
  const bytes = Buffer.from(`${script}\0`);
  const pointer = module._malloc(bytes.length);
  if (pointer === 0) process.exit(1);
  new Uint8Array(module.HEAPU32.buffer).set(bytes, pointer >>> 0);
  const output = module.ccall('Z3_eval_smtlib2_string', 'string', ['number', 'number'], [context, pointer]);
  module._free(pointer);
  return output;
}

process.on('message', (script: string) => process.send?.(evaluate(script)));
process.send?.('');
