import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { casePath, cli, scratch } from '../support/cli.js';

test.each([
  ['solve', 'eight-goods-future', [], 'unsat'],
  ['solve', 'eight-goods-merged', ['--each-batch'], 'sat'],
  ['solve', 'nine-chores', [], 'unsat'],
  ['solve', 'nine-chores', ['--notion', 'prop1', '--alpha', '1/2'], 'sat'],
  ['solve', 'eight-goods', ['--notion', 'efx0'], 'unsat'],
  ['solve', 'eight-goods', ['--notion', 'ef2'], 'sat'],
  ['solve', 'past-2-53', [], 'sat'],
  ['solve', 'zero-agent', ['--notion', 'efx'], 'sat'],
  ['solve', 'eight-goods', ['--require', 'mms:1/3', '--require', 'sd-ef1@overall'], 'sat'],
  ['solve', 'nine-chores', ['--require', 'wef1', '--weights', '2,2,2'], 'unsat'],
  ['solve', 'decimal-tie', ['--kind', 'mixed', '--pareto'], 'sat'],
  ['cycles', 'seven-goods-cycle', [], 'unsat'],
  ['cycles', 'more-agents-than-goods', [], 'sat'],
])('z3 and cvc5 answer the script of %s %s %j with %s', async (command, name, flags, answer) => {
  const script = scratch().file('question.smt2');
  const { json } = await cli([command, casePath(name), ...flags, '--emit-smt2', script, '--json']);
  expect(json.allocation ? 'sat' : 'unsat').toBe(answer);
  for (const solver of ['z3', 'cvc5'])
    expect(execFileSync(solver, [script], { encoding: 'utf8' }).trim(), solver).toBe(answer);
});
