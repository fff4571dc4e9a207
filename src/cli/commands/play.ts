import { type PlayOptions, runPlay } from '../../api/play.js';
import { latexTree, treeLegend, treeLines } from '../../formats/game-tree.js';
import { describeGame, playLines, playSentences } from '../../report/terminal/play.js';
import { wrap } from '../../report/terminal/terminal.js';
import { safe } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { saveCertificate } from '../files.js';
import { addCriterionFlags, addReportFlag, addSettingFlags } from '../flags.js';
import { type FlagsFor, optionsOf } from '../options.js';
import { addTypesFlag, readTypes } from '../types-flag.js';

export const command: CommandDefinition<FlagsFor<Omit<PlayOptions, 'types'>> & { types?: string; latex?: string }> = {
  summary: 'Can an allocator who does not know the future stay fair?',
  order: 95,
  examples: [
    'envyproof play --agents 3 --values 0,1 --rounds all',
    'envyproof play --agents 2 --values 1,5 --rounds 5 --best-alpha --report game.html',
  ],
  outputs: ['certificate', 'latex'],
  configure(program) {
    program
      .option('--agents <n>', 'the number of agents')
      .option('--values <list>', 'what an item may be worth to an agent, such as 1,5 or 0..3');
    addTypesFlag(program);
    program
      .requiredOption('--rounds <t>', 'the length of the game, or all for a game without end')
      .option('--lookahead <k>', 'the allocator sees this many later items; 0 by default')
      .option('--best-alpha', 'find the largest factor that the allocator can keep');
    addSettingFlags(program);
    // They are accepted, so that flags can be shared with other commands, but only one model and one δ will do.
    for (const option of program.options) if (option.long === '--model' || option.long === '--delta') option.hideHelp();
    addCriterionFlags(program);
    program
      .option('--certificate <file>', "save the winner's strategy as a certificate")
      .option('--latex <file.tex>', "save the adversary's tree as a TikZ picture");
    addReportFlag(program);
  },
  async run(_operands, flags, context) {
    const { budget, terminal } = context;
    const options = { ...optionsOf(flags, context), types: await readTypes(flags.types, context) };
    const answer = await runPlay(options, budget, (game) => context.say(...wrap(terminal, safe(describeGame(game)))));
    const { game, result } = answer;
    const { agents } = game.types;
    if (flags.latex !== undefined) {
      if (result.tree) await context.save(flags.latex, latexTree(result.tree, agents, options.onWarning), 'the tree');
      else context.warn('No LaTeX was written: the adversary has no tree to show.');
    }
    await saveCertificate(flags.certificate, answer, context);
    return {
      result,
      text: () => playLines(terminal, game, result),
      report: () => ({
        title: command.summary,
        verdict: result.verdict,
        summary: [...playSentences(game, result), describeGame(game)],
        sections: [],
        gameTree: result.tree && { lines: treeLines(result.tree), legend: treeLegend(agents) },
      }),
    };
  },
};
