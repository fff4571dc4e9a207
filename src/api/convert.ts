import { carry, type OutputFormat, type Target, writeInstance } from '../formats/convert.js';
import type { Written } from '../formats/export.js';
import { type AnyInstance, type AnyInstanceData, type InstanceData, instanceToData } from '../model/instance.js';
import { CONVERT } from '../options/files.js';
import { type Answered, answered, type InstanceOptions } from './call.js';

export interface ConvertOptions extends InstanceOptions, Target {
  /** `json` by default. */
  to?: OutputFormat;
}

export interface ConvertResult<Data = InstanceData> {
  verdict: 'yes';
  /** In the model and at the δ asked for. */
  instance: Data;
  /** The content of the file. */
  text: string;
  /** What the format cannot hold as it is. */
  warnings: string[];
}

/** `carried` is the instance given, unless it had to change. */
export function runConvert(instance: AnyInstance, options: ConvertOptions): Written & { carried: AnyInstance } {
  const carried = carry(instance, options);
  return { carried, ...writeInstance(carried, options.to) };
}

/** Writes an instance in another format, and carries it to another model or δ with the same fair allocations. */
export function convert(instance: InstanceData, options?: ConvertOptions): Answered<ConvertResult>;
export function convert(instance: AnyInstanceData, options?: ConvertOptions): Answered<ConvertResult<AnyInstanceData>>;
export function convert(
  instance: AnyInstanceData,
  options: ConvertOptions = {},
): Answered<ConvertResult<AnyInstanceData>> {
  return answered(CONVERT, options, async (asked, { instanceOf, budget }): Promise<ConvertResult<AnyInstanceData>> => {
    await budget.pause();
    const { carried, ...written } = runConvert(instanceOf(instance), asked);
    return { verdict: 'yes', instance: instanceToData(carried), ...written };
  });
}
