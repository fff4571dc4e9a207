import type { ReadOptions } from '../formats/options.js';
import * as files from '../formats/read.js';
import { type AllocationData, allocationToData } from '../model/allocation.js';
import { ownersFromData } from '../model/allocation-data.js';
import { type InstanceData, instanceToData } from '../model/instance.js';
import { instanceFromData } from '../model/instance-data.js';
import { at } from '../support/errors.js';

export type { ReadOptions };

/** Reads an instance from a file in any supported format, or from the catalogue by name. */
export async function readInstance(path: string, options: ReadOptions = {}): Promise<InstanceData> {
  return instanceToData(await files.readInstance(path, options));
}

/** Reads an allocation of this instance from JSON or a two-column table: each agent's items, by name. */
export async function readAllocation(
  path: string,
  instance: InstanceData,
  options: Pick<ReadOptions, 'encoding' | 'onWarning'> = {},
): Promise<AllocationData> {
  const checked = instanceFromData(instance);
  const data = await files.readAllocationData(path, checked, options);
  return allocationToData(
    checked,
    at(path, () => ownersFromData(checked, data)),
  );
}
