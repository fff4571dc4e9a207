import { withOwnConstraints } from '../language/criterion.js';
import { type BundleClass, classesOf } from '../model/bundle-classes.js';
import { firstOverruled } from '../model/bundle-values.js';
import { bundleName } from '../model/bundles.js';
import { type AnyInstance, type BundleInstance, instanceToData, rowsOf } from '../model/instance.js';
import { shapeToData } from '../model/shape.js';
import { safe } from '../support/words.js';
import { type Caller, settle } from './check.js';
import type { Declaration, Given } from './declaration.js';
import { type Question, questionOf } from './question.js';

/** Every answer has these. */
export interface Asked {
  question: Question;
  /** What was assumed, left out or cut short, a sentence each. */
  notices: string[];
  /** For an instance with bundle values: the classes that every agent's values are in. */
  classes?: BundleClass[];
}

const MOST_VALUES_STATED = 1000;

/** One run of a command, from either caller. It keeps what was asked and the notices, as far as they are known. */
export class Inquiry {
  private readonly notices = new Set<string>();
  private question: Question;
  private classes?: BundleClass[];
  private instance?: Question['instance'];

  constructor(
    private declaration: Declaration,
    private given: Given,
    private readonly listener: { onWarning?(sentence: string): void; onChange?(asked: Asked): void },
  ) {
    this.question = { command: declaration.name };
  }

  get asked(): Asked {
    return {
      ...(this.classes && { classes: this.classes }),
      question: { ...this.question, ...(this.instance && { instance: this.instance }) },
      notices: [...this.notices],
    };
  }

  /** The options to run the command with. Bad ones are refused. */
  settle(caller: Caller): Given {
    try {
      this.given = settle(this.declaration, this.given, caller, this.warn);
    } finally {
      this.learn({});
    }
    return this.given;
  }

  /** Options whose values become known only now, such as a random seed. */
  learn(options: Given): void {
    this.given = { ...this.given, ...options };
    this.question = questionOf(this.declaration, this.given);
    this.listener.onChange?.(this.asked);
  }

  /** For `merge`, whose question is that of the run that was split. */
  adopt(declaration: Declaration, options: Given): void {
    [this.declaration, this.given] = [declaration, {}];
    this.learn(options);
  }

  /** Keeps a notice that the caller hears of in some other way. */
  notice(sentence: string): void {
    this.notices.add(sentence);
    this.listener.onChange?.(this.asked);
  }

  readonly warn = (sentence: string): void => {
    this.notice(sentence);
    this.listener.onWarning?.(sentence);
  };

  /** Takes the instance into the question. The result is the notice that its reading calls for, if any. */
  about(instance: AnyInstance): string | undefined {
    const { agents, items } = instance;
    const isSmall = agents.length * rowsOf(instance)[0].length <= MOST_VALUES_STATED;
    const { values, bundleValues } = isSmall ? instanceToData(instance) : {};
    this.instance = { agents, items, ...(values && { values }), ...(bundleValues && { bundleValues }) };
    this.classes = instance.bundleValues && classesOf(instance);
    const { agents: _count, ...setting } = shapeToData({ ...instance, agents: agents.length });
    this.learn({ ...withOwnConstraints(instance, this.given), ...setting });
    const onBundles = instance.bundleValues && noticeOnBundles(instance);
    if (onBundles) return onBundles;
    if (!instance.roundsAssumed || items.length === 1 || !this.dependsOnRounds(instance)) return undefined;
    return 'No rounds are named, so each item is a round of its own. Give --static for one batch of all items, or --batches.';
  }

  private dependsOnRounds({ delta }: AnyInstance): boolean {
    // `require` is absent where the command has none, or where it is about to be refused.
    if (this.question.require === undefined) return false;
    const { claim = 'fair-exists', algorithm, given = [] } = this.question;
    const runsAlgorithm = algorithm !== undefined || !['fair-exists', 'implies'].includes(claim as string);
    const requirements = [this.question.require, given].flat() as string[];
    const discounts = !delta.equals(1) || this.question.delta === 'all';
    return runsAlgorithm || discounts || requirements.some((text) => !/@(overall|expected)$/.test(text));
  }
}

function noticeOnBundles(instance: BundleInstance): string | undefined {
  if (instance.roundsAssumed && instance.batches.length < instance.items.length) {
    return 'No rounds are named, and the values are not additive, so all items are one batch. For rounds, give --batches or --model cumulative.';
  }
  const overruled = firstOverruled(instance);
  return (
    overruled &&
    `The future model adds up the batches' values, so the entries for bundles that span rounds, such as ${safe(bundleName(instance.items, overruled.bundle))}, are not used. With --static or --model cumulative they are.`
  );
}
