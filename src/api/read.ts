import type { ReadOptions } from '../formats/options.js';
import * as files from '../formats/read.js';
import { type AllocationData, allocationToData } from '../model/allocation.js';
import { ownersFromData } from '../model/allocation-data.js';
import { anyInstanceFromData } from '../model/bundle-data.js';
import { type AnyInstanceData, type InstanceData, instanceToData } from '../model/instance.js';
import { READ_ALLOCATION, READ_INSTANCE } from '../options/files.js';
import { at } from '../support/errors.js';
import { called, rememberReading } from './call.js';

export type { ReadOptions };

/** Reads an instance from a file in any supported format, or from the catalogue by name. If the file may hold bundle values, give the type `AnyInstanceData`. */
export function readInstance<Data extends AnyInstanceData = InstanceData>(
  path: string,
  options: ReadOptions = {},
): Promise<NoInfer<Data>> {
  return called(READ_INSTANCE, options, async (asked, { inquiry }) => {
    const instance = await files.readInstance(path, asked);
    const data = instanceToData(instance);
    rememberReading(data, instance, inquiry.asked.notices);
    return data as Data;
  });
}

/** Reads an allocation of this instance from JSON or a two-column table: each agent's items, by name. */
export function readAllocation(
  path: string,
  instance: AnyInstanceData,
  options: Pick<ReadOptions, 'encoding' | 'onWarning'> & { partial?: boolean } = {},
): Promise<AllocationData> {
  return called(READ_ALLOCATION, options, async (asked) => {
    const checked = anyInstanceFromData(instance);
    const data = await files.readAllocationData(path, checked, asked);
    return allocationToData(
      checked,
      at(path, () => ownersFromData(checked, data, asked.partial)),
    );
  });
}
