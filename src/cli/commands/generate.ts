import { Option } from 'commander';
import { runConvert } from '../../api/convert.js';
import { type GenerateOptions, runGenerate } from '../../api/generate.js';
import { DISTRIBUTIONS } from '../../model/generate.js';
import { instanceToData } from '../../model/instance.js';
import { describeShape } from '../../report/terminal/instance.js';
import type { CommandDefinition } from '../command.js';
import { addShapeFlags } from '../flags.js';
import { addOutputFlags, deliver, formatOf, type OutputFlags, remark } from '../instance-output.js';

export const command: CommandDefinition<GenerateOptions & OutputFlags> = {
  summary: 'Write a random instance.',
  order: 120,
  examples: [
    'envyproof generate --agents 3 --batches 1x8 --seed 1',
    'envyproof generate --agents 4 --batches 3x5 --distribution identical-days --out week.csv',
  ],
  outputs: ['out'],
  configure(program) {
    addShapeFlags(program);
    program
      .addOption(new Option('--distribution <name>', 'how values are drawn').choices(DISTRIBUTIONS).default('uniform'))
      .option('--max-value <n>', 'values are whole numbers from 0 to this; 100 by default')
      .option('--seed <n>', 'the same seed gives the same instance');
    addOutputFlags(program);
  },
  async run(_, flags, context) {
    const { instance } = await runGenerate(flags, context.budget, ({ shape, distribution, maxValue, seed }) => {
      context.note({ seed: String(seed) });
      const drawing = `Drawing ${describeShape(shape)}: ${distribution} values from 0 to ${maxValue}, seed ${seed}.`;
      remark(drawing, flags, context);
    });
    await deliver(runConvert(instance, { to: formatOf(flags) }), flags, context);
    return { result: { verdict: 'yes', ...(flags.json && { instance: instanceToData(instance) }) }, text: () => [] };
  },
};
