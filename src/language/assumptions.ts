import { BUNDLE_CLASSES, IN_CLASS } from '../model/bundle-classes.js';
import type { AnyInstance, Kind } from '../model/instance.js';
import { ONE } from '../model/rational.js';
import { at } from '../support/errors.js';
import { conceptForBundles } from './bundle-meanings.js';
import { repeatable } from './criterion.js';
import type { Concept, Definitions } from './definitions.js';
import { holds } from './evaluate.js';
import { undiscountedBundleWindow, undiscountedWindow } from './window.js';

export interface AssumeOptions {
  /** The names of classes. Only instances that are in all of them count. */
  assume?: string | readonly string[];
}

export function parseAssumptions({ assume }: AssumeOptions, definitions: Definitions, kind: Kind): Concept[] {
  const classes = repeatable('assume', assume).map((name) => at('assume', () => definitions.named(name, 'class')));
  for (const each of classes) each.definitionFor(kind);
  return [...new Set(classes)];
}

export function isInClasses(instance: AnyInstance, classes: readonly Concept[]): boolean {
  if (classes.length === 0) return true;
  if (instance.bundleValues) {
    const window = undiscountedBundleWindow(instance);
    return classes.every((each) => {
      const known = each.inLibrary && BUNDLE_CLASSES.find((name) => name === each.name);
      if (known) return window.worth.every(IN_CLASS[known]);
      const restated = conceptForBundles(each, instance.kind, () => undefined);
      return holds(restated.definitionFor(instance.kind), window, [], ONE);
    });
  }
  const window = undiscountedWindow(instance);
  return classes.every((each) => holds(each.definitionFor(instance.kind), window, [], ONE));
}
