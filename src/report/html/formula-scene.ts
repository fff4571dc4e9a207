import type { Criterion } from '../../language/criterion.js';
import type { Named, Names } from '../../language/explain.js';
import { RoundCheck } from '../../language/round-check.js';
import type { AnyInstance } from '../../model/instance.js';
import { numeratorOf, parseRational } from '../../model/rational.js';
import { describeViolation } from '../terminal/violation.js';
import { displayNumber, displayText } from './display.js';
import { clipped, FAILURES_LISTED, isolated, withRest } from './text.js';

const SENTENCE_LENGTH = 1_000;
/** Numbers this short are shown as they are. */
const SHORT_NUMBER = 20;

/** What is unfair at one round. An agent paired with itself stands for a failure that names no second agent. */
export interface FormulaFailures {
  sentences: string[];
  pairs: [agent: number, other: number][];
}

function displayed(side: Named | null): Named | null {
  if (typeof side !== 'string' || side.length <= SHORT_NUMBER || !/^-?\d+(\/\d+)?$/.test(side)) return side;
  const number = parseRational(side);
  return displayNumber(numeratorOf(number), number.d);
}

/** Reads failures off the formulas, for a criterion outside the EF1 family. */
export class FormulaObserver {
  private readonly check: RoundCheck;
  private readonly names: Names;

  constructor(
    private readonly instance: AnyInstance,
    criterion: Criterion,
  ) {
    this.check = new RoundCheck(instance, criterion);
    const shown = (name: string): string => isolated(displayText(name));
    this.names = { agents: instance.agents.map(shown), items: instance.items.map(shown) };
  }

  failuresAt(round: number, owners: ArrayLike<number>): FormulaFailures {
    const sentences: string[] = [];
    const pairs: FormulaFailures['pairs'] = [];
    let count = 0;
    for (const { chosen, violation } of this.check.failures(round, owners, this.names)) {
      if (chosen.length > 0) pairs.push([chosen[0], chosen[1] ?? chosen[0]]);
      if (++count > FAILURES_LISTED) continue;
      const comparisons = violation.comparisons.map((each) => ({
        ...each,
        left: displayed(each.left),
        right: displayed(each.right),
      }));
      const sentence = describeViolation({ ...violation, comparisons }, this.instance.kind);
      sentences.push(`${clipped(sentence, SENTENCE_LENGTH)}.`);
    }
    return { sentences: withRest(sentences, count), pairs };
  }
}
