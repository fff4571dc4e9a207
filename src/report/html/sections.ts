import { criterionFor } from '../../language/bundle-meanings.js';
import { describeCriterion, libraryRuleOf, titleOf } from '../../language/criterion.js';
import { exPost } from '../../language/expected.js';
import { unallocatedIn } from '../../model/allocation.js';
import { ONE } from '../../model/rational.js';
import type { Budget } from '../../support/budget.js';
import type { ReportSection, ReportSubject } from '../subject.js';
import { classesSentence } from '../terminal/bundle-values.js';
import { dataSentences, describeInstance, leftOverSentence } from '../terminal/instance.js';
import { Allowance } from './allowance.js';
import type { SectionData } from './data.js';
import { displayText } from './display.js';
import { excerptOf } from './excerpt.js';
import { MOST_AGENTS_DRAWN, Observer } from './scene.js';
import { NOT_COUNTED, survivorsOf } from './survivors.js';
import { timelineOf } from './timeline.js';
import { treeOf } from './tree.js';
import { MOST_AGENTS_LISTED, valueTableOf } from './value-table.js';

/** Machine words of reduced values: for following one allocation, and for going through them all. */
const TIMELINE_ROOM = 20_000_000;
const SEARCH_ROOM = 2_000_000;
const SENTENCE_LENGTH = 2_000;

/** Works out every figure of a page. It ends soon after the budget does, with whatever it has by then. */
export async function sectionsOf({ sections: given, verdict }: ReportSubject, budget: Budget): Promise<SectionData[]> {
  // The figures are about single allocations, and so leave out what is asked of a lottery.
  const sections = given.map((each) => ({ ...each, criterion: exPost(criterionFor(each.instance, each.criterion)) }));
  const allowance = new Allowance(budget, sections.length);
  const pages = given.map((each) =>
    outline({ ...each, criterion: criterionFor(each.instance, each.criterion) }, allowance),
  );
  const observe = ({ instance, criterion }: ReportSection, room: number): Observer | undefined => {
    if (allowance.spent || instance.agents.length > MOST_AGENTS_DRAWN) return undefined;
    const excerpt = excerptOf(instance, allowance.part(room));
    return excerpt && new Observer(instance, criterion, excerpt);
  };
  const missing = (what: string, { instance }: ReportSection): string[] => {
    const crowded = instance.agents.length > MOST_AGENTS_DRAWN;
    const cause = crowded ? `there are more than ${MOST_AGENTS_DRAWN} agents` : 'time or room ran out';
    return [`No ${what} was worked out: ${cause}.`];
  };

  // The allocations come first: they are the answer, and they are cheap.
  for (const [index, section] of sections.entries()) {
    if ((!section.owners && !section.ownersAt) || section.criterion.requirements.length === 0) continue;
    const observer = observe(section, TIMELINE_ROOM);
    pages[index].timeline = observer
      ? await allowance.run(timelineOf(observer, section, pages[index].table, allowance))
      : { frames: [], notes: missing('envy graph', section) };
  }
  for (const [index, section] of sections.entries()) {
    const page = pages[index];
    if (section.criterion.requirements.length === 0) {
      page.survivors = { ...NOT_COUNTED, notes: ['Nothing is asked of a single allocation, so all of them survive.'] };
      continue;
    }
    const observer = observe(section, SEARCH_ROOM);
    if (observer) {
      page.survivors = await allowance.run(
        survivorsOf(section.instance, section.criterion, observer.excerpt, allowance),
      );
    }
    // A "no" can have other grounds, such as that no fair allocation is Pareto-optimal.
    const fairExists = typeof page.survivors.points[page.rounds - 1]?.log === 'number';
    if (page.timeline || fairExists || verdict === 'unknown') continue;
    page.tree = observer
      ? await allowance.run(treeOf(observer, allowance))
      : { cases: [], notes: missing('tree of cases', section) };
  }
  return pages;
}

function outline(section: ReportSection, allowance: Allowance): SectionData {
  const { instance, criterion } = section;
  const rule = libraryRuleOf(criterion, instance.kind);
  const [first, second] = criterion.requirements;
  const everyRound = !second && first.scope === 'every-round';
  const remarks = [
    instance.bundleValues && classesSentence(instance),
    criterion.partial && section.owners && leftOverSentence(unallocatedIn(instance, section.owners)),
    ...dataSentences(instance),
    instance.note,
    instance.source && `Source: ${instance.source}`,
  ];
  return {
    heading: displayText(section.heading, SENTENCE_LENGTH),
    description: displayText(
      `${describeInstance(instance)}. Fair means ${describeCriterion(criterion, instance.kind)}.`,
      SENTENCE_LENGTH,
    ),
    remarks: remarks.flatMap((remark) => (remark ? [displayText(remark, SENTENCE_LENGTH)] : [])),
    notion: rule || everyRound ? displayText(titleOf(first)) : undefined,
    against: rule?.notion.against,
    future: instance.model === 'future',
    discounted: !instance.delta.equals(ONE),
    kind: instance.kind,
    rounds: instance.batches.length,
    agents: instance.agents.slice(0, MOST_AGENTS_LISTED).map((name) => displayText(name)),
    table: valueTableOf(section, allowance),
    survivors: NOT_COUNTED,
  };
}
