import { expect, test } from 'vitest';
import { Budget } from '../../src/support/budget.js';
import { Undecided } from '../../src/support/errors.js';
import { withZ3 } from '../../src/z3/session.js';

// These pin the internals of z3-solver that src/z3/child.ts relies on.

test('thousands of calls and a 30 MB script arrive intact', async () => {
  await withZ3(new Budget(), async (z3) => {
    for (let call = 0; call < 3000; call++)
      expect((await z3.send(`(echo "call ${call}")`)).trim()).toBe(`call ${call}`);
    expect(await z3.check(`${'; padding\n'.repeat(3_000_000)}(assert false)(check-sat)`)).toBe(false);
  });
});

test('values are exact', async () => {
  const values = await withZ3(new Budget(), async (z3) => {
    await z3.check('(declare-const x Real)(assert (= (* 3 x) 9007199254740993001))(check-sat)');
    return z3.values(['x', '(- x)']);
  });
  expect(values.map((value) => value.toFraction())).toEqual(['9007199254740993001/3', '-9007199254740993001/3']);
});

test('an error is never taken for an answer', async () => {
  await expect(withZ3(new Budget(), (z3) => z3.check('(assert undeclared)(check-sat)'))).rejects.toThrow(
    /Z3 accepts the script/,
  );
});

test('an abort ends a session as undecided, and the next one starts clean', async () => {
  const controller = new AbortController();
  const aborted = withZ3(new Budget({ signal: controller.signal }), async (z3) => {
    await z3.send('(assert false)');
    controller.abort();
    return z3.check();
  });
  await expect(aborted).rejects.toBeInstanceOf(Undecided);
  expect(await withZ3(new Budget(), (z3) => z3.check())).toBe(true);
});
