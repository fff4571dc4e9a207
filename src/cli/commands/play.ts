import { type PlayOptions, runPlay } from '../../api/play.js';
import { PLAY } from '../../options/claims.js';
import { latexTree, treeLegend, treeLines } from '../../report/game-tree.js';
import { describeGame, playLines, playSentences } from '../../report/terminal/play.js';
import { wrap } from '../../report/terminal/terminal.js';
import { orUnknown } from '../../support/verdict.js';
import { safe } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { readTypes, saveCertificate } from '../files.js';
import { type FlagsFor, optionsOf } from '../options.js';

type PlayFiles = Partial<Record<'types' | 'latex' | 'report', string>>;

export const command: CommandDefinition<FlagsFor<Omit<PlayOptions, 'types'>> & PlayFiles> = {
  summary: 'Can an allocator who does not know the future stay fair?',
  examples: [
    'envyproof play --agents 3 --values 0,1 --rounds all',
    'envyproof play --agents 2 --values 1,5 --rounds 5 --best-alpha --report game.html',
  ],
  declaration: PLAY,
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const options = { ...optionsOf(flags), types: await readTypes(flags.types, context) };
    const answer = await runPlay(options, budget, (game) => context.say(...wrap(terminal, safe(describeGame(game)))));
    const { game, result } = answer;
    const { agents } = game.types;
    if (flags.latex !== undefined) {
      if (result.tree)
        await context.save(flags.latex, latexTree(result.tree, agents, context.inquiry.warn), 'the tree');
      else context.warn('No LaTeX was written: the adversary has no tree to show.');
    }
    await saveCertificate(flags.certificate, answer, context);
    const strategy = flags.report === undefined ? undefined : answer.strategy && (await orUnknown(answer.strategy));
    if (strategy && 'reason' in strategy)
      context.warn(`The report lacks the allocator's strategy: ${strategy.reason}.`);
    return {
      result,
      text: () => playLines(terminal, game, result),
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [...playSentences(game, result), describeGame(game)],
        sections: [],
        gameTree: result.tree && { lines: treeLines(result.tree), legend: treeLegend(agents) },
        strategy: strategy && 'rows' in strategy ? strategy : undefined,
      }),
    };
  },
};
