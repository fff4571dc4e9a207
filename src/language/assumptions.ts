import type { Instance, Kind } from '../model/instance.js';
import { ONE } from '../model/rational.js';
import { at } from '../support/errors.js';
import { repeatable } from './criterion.js';
import type { Concept, Definitions } from './definitions.js';
import { holds } from './evaluate.js';
import { undiscountedWindow } from './window.js';

export interface AssumeOptions {
  /** The names of classes. Only instances that are in all of them count. */
  assume?: string | readonly string[];
}

export function parseAssumptions({ assume }: AssumeOptions, definitions: Definitions, kind: Kind): Concept[] {
  const classes = repeatable('assume', assume).map((name) => at('assume', () => definitions.named(name, 'class')));
  for (const each of classes) each.definitionFor(kind);
  return [...new Set(classes)];
}

export function isInClasses(instance: Instance, classes: readonly Concept[]): boolean {
  if (classes.length === 0) return true;
  const window = undiscountedWindow(instance);
  return classes.every((each) => holds(each.definitionFor(instance.kind), window, [], ONE));
}
