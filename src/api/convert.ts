import { carry, type OutputFormat, type Target, writeInstance } from '../formats/convert.js';
import type { Written } from '../formats/export.js';
import { type Instance, type InstanceData, instanceToData } from '../model/instance.js';
import { CONVERT } from '../options/files.js';
import { type Answered, answered, type InstanceOptions } from './call.js';

export interface ConvertOptions extends InstanceOptions, Target {
  /** `json` by default. */
  to?: OutputFormat;
}

export interface ConvertResult {
  verdict: 'yes';
  /** In the model and at the δ asked for. */
  instance: InstanceData;
  /** The content of the file. */
  text: string;
  /** What the format cannot hold as it is. */
  warnings: string[];
}

/** `carried` is the instance given, unless it had to change. */
export function runConvert(instance: Instance, options: ConvertOptions): Written & { carried: Instance } {
  const carried = carry(instance, options);
  return { carried, ...writeInstance(carried, options.to) };
}

/** Writes an instance in another format, and carries it to another model or δ with the same fair allocations. */
export function convert(instance: InstanceData, options: ConvertOptions = {}): Answered<ConvertResult> {
  return answered(CONVERT, options, async (asked, { instanceOf, budget }): Promise<ConvertResult> => {
    await budget.pause();
    const { carried, ...written } = runConvert(instanceOf(instance), asked);
    return { verdict: 'yes', instance: instanceToData(carried), ...written };
  });
}
