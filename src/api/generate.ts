import { generateInstance, parseRecipe, type RecipeOptions } from '../model/generate.js';
import { type InstanceData, instanceToData } from '../model/instance.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface GenerateOptions extends RunOptions, RecipeOptions {}

export interface GenerateResult {
  verdict: 'yes';
  /** Passing this back gives the same instance. */
  seed: string;
  instance: InstanceData;
}

/** Draws a random instance of a shape. */
export function generate(options: GenerateOptions): Promise<GenerateResult | Unknown> {
  return orUnknown(async () => {
    const recipe = parseRecipe(options);
    const instance = await new Budget(options).run(generateInstance(recipe));
    return { verdict: 'yes', seed: String(recipe.seed), instance: instanceToData(instance) };
  });
}
