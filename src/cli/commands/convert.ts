import { Option } from 'commander';
import { runConvert } from '../../api/convert.js';
import type { Target } from '../../formats/convert.js';
import { type ReadOptions, readInstance } from '../../formats/read.js';
import { instanceToData, MODELS } from '../../model/instance.js';
import { describeInstance, readLine } from '../../report/terminal/instance.js';
import { safe } from '../../support/words.js';
import type { CommandDefinition } from '../command.js';
import { addInstanceInput } from '../input-flags.js';
import { addOutputFlags, deliver, formatOf, type OutputFlags, remark } from '../instance-output.js';

export const command: CommandDefinition<ReadOptions & Target & OutputFlags> = {
  summary: 'Write an instance in another format or model.',
  order: 110,
  examples: [
    'envyproof convert values.xlsx --out instance.json',
    'envyproof convert eight-goods --to latex',
    'envyproof convert eight-goods --to-model future --to-delta 9/10',
  ],
  outputs: ['out'],
  configure(program) {
    addInstanceInput(program);
    addOutputFlags(program);
    program
      .addOption(new Option('--to-model <name>', 'change the model, keeping the fair allocations').choices(MODELS))
      .option('--to-delta <number>', 'change δ, keeping the fair allocations');
  },
  async run([path], flags, context) {
    // As an override of the file, this --delta would leave --to-model nothing to do.
    const deltaIsTarget = flags.toModel === 'future' && flags.toDelta === undefined;
    const read = await readInstance(path, {
      ...flags,
      delta: deltaIsTarget ? undefined : flags.delta,
      onWarning: (sentence) => context.warn(safe(sentence)),
    });
    remark(readLine(read), flags, context);
    const toDelta = deltaIsTarget ? flags.delta : flags.toDelta;
    const { carried: instance, ...written } = runConvert(read, { ...flags, toDelta, to: formatOf(flags) });
    if (instance !== read)
      remark(`Carried to ${describeInstance(instance)}, with the same fair allocations.`, flags, context);
    await deliver(written, flags, context);
    return {
      result: { verdict: 'yes', ...(flags.json && { instance: instanceToData(instance), ...written }) },
      text: () => [],
    };
  },
};
