import { carry, type OutputFormat, type Target, writeInstance } from '../formats/convert.js';
import { type InstanceData, instanceToData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface ConvertOptions extends RunOptions, Target {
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

/** Writes an instance in another format, and carries it to another model or δ with the same fair allocations. */
export function convert(instance: InstanceData, options: ConvertOptions = {}): Promise<ConvertResult | Unknown> {
  return orUnknown(async () => {
    await new Budget(options).pause();
    const carried = carry(instanceFromData(instance), options);
    return { verdict: 'yes', instance: instanceToData(carried), ...writeInstance(carried, options.to) };
  });
}
