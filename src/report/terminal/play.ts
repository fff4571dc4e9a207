import type { PlayResult } from '../../api/play.js';
import { describeCriterion } from '../../language/criterion.js';
import { formatRational, parseRational } from '../../model/rational.js';
import type { Game } from '../../prove/online/game.js';
import { counted, safe } from '../../support/words.js';
import { treeLegend, treeLines } from '../game-tree.js';
import { describeTypes } from './all-rounds.js';
import { type Terminal, verdictLine, wrap } from './terminal.js';

const MOST_LINES = 200;

export function describeGame({ types, criterion, rounds, lookahead }: Game): string {
  const length = rounds === 'all' ? 'without end' : `for ${counted(rounds, 'round')}`;
  const sight = lookahead > 0 ? ` The allocator sees ${counted(lookahead, 'later item')}.` : '';
  return `Game: ${describeTypes(types)}, one a round ${length}. Fair means ${describeCriterion(criterion, types.kind)}.${sight}`;
}

/** The answer, and then what else is known. */
export function playSentences({ types, criterion }: Game, result: PlayResult): string[] {
  const { verdict, reason, rounds, losesIn, holdsUpTo, positions, alpha, alphaAtMost, alphaForcedIn } = result;
  // What is asked overall is asked sooner in a shorter game, which is another game and was not played.
  const dependsOnLength = criterion.requirements.some(({ scope }) => scope === 'overall');
  const within = (count: number): string =>
    dependsOnLength ? `by round ${count} of this game` : `in ${counted(count, 'round')}, and in no fewer`;
  const answer = {
    yes: `the allocator can stay fair ${positions ? 'for ever' : `for ${counted(rounds, 'round')}`}, whatever arrives.`,
    no: losesIn ? `the adversary wins ${within(losesIn)}.` : 'the adversary wins.',
    unknown: `${reason}.`,
  }[verdict];
  const inverse =
    alpha && alpha !== '0' && types.kind === 'chores'
      ? ` (1/α = ${formatRational(parseRational(alpha).inverse())})`
      : '';
  return [
    answer,
    holdsUpTo &&
      `The allocator lasts at least ${counted(holdsUpTo, 'round')}${dependsOnLength ? ' of this game' : ''}.`,
    alphaAtMost && `The best factor is at most ${alphaAtMost}.`,
    alpha === null && 'No factor can be kept together with the other requirements.',
    alpha && `The best factor that the allocator can keep is ${alpha}${inverse}.`,
    alphaForcedIn && `The adversary defeats every higher one ${within(alphaForcedIn)}.`,
    dependsOnLength &&
      'What is required overall is tested only at the end, so nothing is claimed for a game of another length.',
    positions &&
      `The verifier has checked the allocator's strategy, an invariant of ${counted(positions, 'position')}.`,
  ].filter((sentence) => typeof sentence === 'string');
}

export function playLines(terminal: Terminal, game: Game, result: PlayResult): string[] {
  const [answer, ...more] = playSentences(game, result);
  const said = [verdictLine(terminal, result.verdict, answer), ...more.flatMap((sentence) => wrap(terminal, sentence))];
  if (!result.tree) return said;
  const lines = treeLines(result.tree);
  const lastReply = new Map(lines.map(({ parent }, index) => [parent, index]));
  // What stands to the left of the replies to each line.
  const margins: string[] = [];
  const drawn = lines.slice(0, MOST_LINES).map(({ parent, to, text }, index) => {
    const last = lastReply.get(parent) === index;
    margins[index] = parent === undefined ? '  ' : margins[parent] + (last ? '   ' : '│  ');
    return parent === undefined
      ? `  ${safe(text)}`
      : `${margins[parent]}${last ? '└' : '├'}─ ${safe(`to ${to}: ${text}`)}`;
  });
  const cut =
    lines.length > MOST_LINES
      ? [`  ... and ${counted(lines.length - MOST_LINES, 'more line')}, which --report draws.`]
      : [];
  return [...said, '', ...wrap(terminal, safe(treeLegend(game.types.agents))), ...drawn, ...cut];
}
