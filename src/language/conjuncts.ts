import { childrenOf, type Definition, type Expression, mentions } from './tree.js';

/** A part of a definition that must hold whichever agents its variables stand for. */
export interface Conjunct extends Definition {
  variables: readonly string[];
  /** The places in `variables` of those whose bundles it reads, unless it may read any bundle or the whole window. */
  holders?: readonly number[];
}

/** Most notions are a conjunction, over pairs of agents, of conditions on two bundles. */
export function conjunctsOf(definition: Definition): Conjunct[] {
  const from = (formula: Expression, denied: boolean, variables: string[]): Conjunct[] => {
    if (formula.op === 'not') return from(formula.args[0], !denied, variables);
    if (formula.op === (denied ? 'or' : 'and'))
      return childrenOf(formula).flatMap((part) => from(part, denied, variables));
    const overAgents = 'range' in formula && formula.op === (denied ? 'some' : 'all') && formula.range.op === 'agents';
    if (overAgents && variables.length < 2 && !variables.includes(formula.variable))
      return from(formula.body, denied, [...variables, formula.variable]);
    const holders = [...new Set(holdersIn(formula, variables))];
    const isLocal = !holders.includes(-1) && !mentions(formula, 'items') && !mentions(formula, 'allocations');
    const asserted: Expression = denied ? { op: 'not', args: [formula] } : formula;
    return [{ ...definition, formula: asserted, variables, ...(isLocal && { holders }) }];
  };
  return from(definition.formula, false, []);
}

/** With −1 for the bundle of any other variable. */
function holdersIn(expression: Expression, variables: readonly string[]): number[] {
  if (expression.op === 'bundle') return [variables.indexOf((expression.args[0] as { name: string }).name)];
  if (!('range' in expression)) return childrenOf(expression).flatMap((child) => holdersIn(child, variables));
  const unhidden = variables.map((name) => (name === expression.variable ? '' : name));
  return [...holdersIn(expression.range, variables), ...holdersIn(expression.body, unhidden)];
}
