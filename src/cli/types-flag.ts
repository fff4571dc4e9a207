import type { Command } from 'commander';
import { type InstanceData, instanceToData } from '../model/instance.js';
import type { Context } from './command.js';

export function addTypesFlag(program: Command): void {
  program.option(
    '--types <file>',
    'in place of --agents and --values: an instance whose columns are the items that may arrive',
  );
}

/** The library takes the instance itself, where the flag names its file. */
export async function readTypes(path: string | undefined, context: Context): Promise<InstanceData | undefined> {
  return path === undefined ? undefined : instanceToData(await context.readInstance(path, true));
}
