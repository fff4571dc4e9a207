// A proof for a reader. The certificate supplies the statement, and the argument is found afresh to be short.

import type { Certificate } from '../certificate/certificate.js';
import type { Criterion } from '../language/criterion.js';
import { fairnessToData } from '../language/stated.js';
import type { AnyInstance, Instance, Kind } from '../model/instance.js';
import type { Task } from '../support/budget.js';
import { caseBlocks, failuresOf } from './case-text.js';
import { argueByCases } from './cases.js';
import { Judge } from './judge.js';
import { MOST_CASES, MOST_ITEMS, tooLong } from './limits.js';
import { LATEX, MARKDOWN, type Markup } from './markup.js';
import { shareBlocks } from './share-text.js';
import { argueByShares, type ShareArgument } from './shares.js';
import { statementBlocks } from './statement.js';
import { conditionsOf, subjectOf } from './subject.js';
import { Wording } from './wording.js';

export interface WrittenProof {
  proof: { latex: string; markdown: string };
  /** The partial allocations that a reader has to consider. */
  proofCases: number;
}

interface Argument {
  length: number;
  /** It speaks of the items before this position only. */
  used: number;
  blocks(wording: Wording): string[];
}

function* argue(judge: Judge, most: number): Task<Argument | undefined> {
  const shares = yield* argueByShares(judge, most);
  if (shares)
    return { length: shares.length, used: judge.reduction.items.length, blocks: (words) => shareBlocks(shares, words) };
  const cases = yield* argueByCases(judge, most);
  if (!cases) return undefined;
  const used = failuresOf(cases).reduce((last, { test }) => Math.max(last, test.end), 0);
  return { length: cases.cases.length, used, blocks: (words) => caseBlocks(cases, words) };
}

/** For a certificate that has been verified. It throws `NoWrittenProof` if there is none. */
export function* writeProof(certificate: Certificate): Task<WrittenProof> {
  const subject = subjectOf(certificate);
  const judge = new Judge(subject);
  const argument = yield* argue(judge, MOST_CASES);
  const orItems = subject.instance.items.length > MOST_ITEMS ? ` or ${MOST_ITEMS} items` : '';
  if (!argument) throw tooLong(`more than ${MOST_CASES} cases${orItems}`);
  const inMarkup = (markup: Markup): string => {
    const wording = new Wording(judge, markup, argument.used);
    return markup.document([
      ...statementBlocks(wording),
      ...argument.blocks(wording),
      ...(subject.hasClasses ? ['The certificate also places the instance in a class. That is not shown here.'] : []),
    ]);
  };
  return { proof: { latex: inMarkup(LATEX), markdown: inMarkup(MARKDOWN) }, proofCases: argument.length };
}

/** For instances of one kind: the cases of the proof that no allocation is fair, if there is one with at most so many. */
export function casesFor(
  criterion: Criterion,
  kind: Kind,
): (instance: Instance, most?: number) => Task<number | undefined> {
  const conditions = conditionsOf(fairnessToData(criterion, kind), kind);
  return function* (instance, most = MOST_CASES) {
    return (yield* argue(new Judge({ instance, conditions, partial: criterion.partial }), most))?.length;
  };
}

const MOST_CASES_ON_SCREEN = 100;

export interface ShortArgument {
  argument: ShareArgument;
  judge: Judge;
}

/** The written proof's argument from least acceptable bundles, if it has one that fits on a screen. */
export function* shortArgument(instance: AnyInstance, criterion: Criterion): Task<ShortArgument | undefined> {
  const conditions = conditionsOf(fairnessToData(criterion, instance.kind), instance.kind);
  const judge = new Judge({ instance, conditions, partial: criterion.partial });
  const argument = yield* argueByShares(judge, MOST_CASES_ON_SCREEN);
  return argument && { argument, judge };
}
