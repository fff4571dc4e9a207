import { runConvert } from '../../api/convert.js';
import type { Target } from '../../formats/convert.js';
import type { ReadOptions } from '../../formats/read.js';
import { instanceToData } from '../../model/instance.js';
import { CONVERT } from '../../options/files.js';
import { describeInstance, readLine } from '../../report/terminal/instance.js';
import type { CommandDefinition } from '../command.js';
import { INSTANCE_OPERAND } from '../command.js';
import { deliver, formatOf, type OutputFlags, remark } from '../instance-output.js';

export const command: CommandDefinition<ReadOptions & Target & OutputFlags> = {
  summary: 'Write an instance in another format or model.',
  examples: [
    'envyproof convert values.xlsx --out instance.json',
    'envyproof convert eight-goods --to latex',
    'envyproof convert eight-goods --to-model future --to-delta 9/10',
  ],
  declaration: CONVERT,
  files: INSTANCE_OPERAND,
  async run([path], flags, context) {
    const read = await context.readInstance(path, 'nothing');
    context.inquiry.about(read);
    remark(readLine(read), flags, context);
    const { carried: instance, ...written } = runConvert(read, { ...flags, to: formatOf(flags, context) });
    if (instance !== read)
      remark(`Carried to ${describeInstance(instance)}, with the same fair allocations.`, flags, context);
    await deliver(written, flags, context);
    return {
      result: { verdict: 'yes', ...(flags.json && { instance: instanceToData(instance), ...written }) },
      text: () => [],
    };
  },
};
