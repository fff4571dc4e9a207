// The scope `@expected`: a formula as inequalities that are to hold on average over a lottery.

import type { AnyInstance, Kind } from '../model/instance.js';
import { InputError } from '../support/errors.js';
import { type Criterion, definitionOf, type Requirement, requirementToText } from './criterion.js';
import { type Frame, type Member, PLAIN } from './evaluate.js';
import type { ItemSet } from './item-sets.js';
import { print } from './print.js';
import { type Quotient, quotientOf, whole } from './quotient.js';
import { type Bindings, inside, sortOf } from './sorts.js';
import { comparatorOf, compileSystem, isFalse, needsAllParts, type Sense } from './systems.js';
import { type Application, childrenOf, type Expression, isComparator, mentions, operandsOf } from './tree.js';
import { windowsOf } from './window.js';

const isExpected = ({ scope }: Requirement): boolean => scope === 'expected';

export const asksForLottery = ({ requirements }: Pick<Criterion, 'requirements'>): boolean =>
  requirements.some(isExpected);

/** What each allocation of a lottery must meet, which may be nothing. */
export const exPost = (criterion: Criterion): Criterion => ({
  ...criterion,
  requirements: criterion.requirements.filter((each) => !isExpected(each)),
});

export const exAnte = (criterion: Criterion): Criterion => ({
  ...criterion,
  requirements: criterion.requirements.filter(isExpected),
});

const readsBundles = (expression: Expression): boolean => mentions(expression, 'bundle');

/** Why the formula is not a list of weak inequalities that is the same for every allocation, if it is not. */
function obstacleIn(formula: Expression, bindings: Bindings, truth: boolean): string | undefined {
  if (!readsBundles(formula)) return undefined;
  const leavesChoice = 'it leaves a choice among comparisons of bundles';
  if ('range' in formula) {
    if (readsBundles(formula.range)) return `it ranges over ${print(formula.range)}, which differs from draw to draw`;
    return needsAllParts(formula, truth) ? obstacleIn(formula.body, inside(formula, bindings), truth) : leavesChoice;
  }
  const parts = operandsOf(formula, truth)?.filter(([part]) => readsBundles(part));
  if (parts) {
    const inner = parts.map(([part, wanted]) => obstacleIn(part, bindings, wanted)).find(Boolean);
    return inner ?? (parts.length > 1 && !needsAllParts(formula, truth) ? leavesChoice : undefined);
  }
  const ofNumbers = isComparator(formula.op) && sortOf(childrenOf(formula)[0], bindings) === 'number';
  if (!ofNumbers) return `${print(formula)} compares no numbers`;
  return ['<=', '=', '>='].includes(comparatorOf(formula, truth)) ? undefined : 'it needs a strict inequality';
}

/** Refuses a requirement that has no meaning in expectation. */
export function checkExpected(requirement: Requirement, kind: Kind): void {
  const { name, formula } = definitionOf(requirement, kind);
  const obstacle = mentions(formula, 'numbers') ? 'it has unknowns' : obstacleIn(formula, [], true);
  if (!obstacle) return;
  throw new InputError(
    `${requirementToText(requirement)}: ${name} cannot be asked in expectation, since ${obstacle}. ` +
      'A notion can if it is a list of comparisons with <=, = or >=, as ef and prop are',
  );
}

/** One inequality of a requirement. It is met if the two sides' averages stand as `sign` says. */
export interface Expectation {
  requirement: Requirement;
  /** Absent if the formula fails whatever the bundles are. */
  comparison?: Application;
  sign: Sense['sign'];
  bindings: Bindings;
  slots: readonly Member[];
  /** In the user's units. */
  sides(bundles: readonly ItemSet[]): Quotient[];
}

export function expectationsOf(instance: AnyInstance, criterion: Criterion): Expectation[] {
  const [{ window }] = windowsOf(instance, 'overall');
  return criterion.requirements.filter(isExpected).flatMap((requirement) => {
    checkExpected(requirement, instance.kind);
    const row = (comparison: Application, bindings: Bindings, { sign }: Sense) => {
      const numbers = comparison.args.map((side) => PLAIN.number(side, bindings));
      return (frame: Frame): Expectation => {
        const slots = frame.slots.slice(0, bindings.length);
        const sides = (bundles: readonly ItemSet[]): Quotient[] =>
          numbers.map((number) => number({ ...frame, bundles, slots: [...slots] }));
        return { requirement, comparison, sign, bindings, slots, sides };
      };
    };
    const { formula } = definitionOf(requirement, instance.kind);
    const systemIn = compileSystem(formula, [], true, { evaluator: PLAIN, isOpen: readsBundles, row });
    const system = systemIn({ window, bundles: [], alpha: quotientOf(requirement.factor), slots: [] });
    if (!isFalse(system)) return system.rows;
    return [{ requirement, sign: 1, bindings: [], slots: [], sides: () => [whole(0), whole(1)] }];
  });
}

/** Whether a number is a constant plus one amount for each item, which depends only on who holds that item. */
export function addsUpByItem(expression: Expression): boolean {
  if (!readsBundles(expression)) return true;
  const parts = childrenOf(expression);
  switch (expression.op) {
    case 'bundle':
      return true;
    case '+':
    case '-':
    case 'negative':
    case 'v':
    case 'size':
      return parts.every(addsUpByItem);
    case '*':
    case 'sum':
      return parts.every(addsUpByItem) && !parts.every(readsBundles);
    case '/':
    case 'filter':
      return addsUpByItem(parts[0]) && !readsBundles(parts[1]);
    default:
      return false;
  }
}
