import { runConvert } from '../../api/convert.js';
import { type GenerateOptions, runGenerate } from '../../api/generate.js';
import { GENERATE } from '../../options/files.js';
import { describeShape } from '../../report/terminal/instance.js';
import type { CommandDefinition } from '../command.js';
import { deliver, formatOf, type OutputFlags, remark } from '../instance-output.js';

export const command: CommandDefinition<GenerateOptions & OutputFlags> = {
  summary: 'Write a random instance.',
  examples: [
    'envyproof generate --agents 3 --batches 1x8 --seed 1',
    'envyproof generate --agents 4 --batches 3x5 --distribution identical-days --out week.csv',
  ],
  declaration: GENERATE,
  async run(_, flags, context) {
    const to = formatOf(flags, context);
    const { instance, result } = await runGenerate(
      flags,
      context,
      ({ shape, distribution, minValue, maxValue, seed }) => {
        context.note({ seed: String(seed) });
        const values = `${distribution} values from ${minValue} to ${maxValue}`;
        remark(`Drawing ${describeShape(shape)}: ${values}, seed ${seed}.`, flags, context);
      },
    );
    await deliver(runConvert(instance, { to }), flags, context);
    return { result: flags.json ? result() : { verdict: 'yes' }, text: () => [] };
  },
};
