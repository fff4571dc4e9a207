import { generateInstance, parseRecipe, type Recipe, type RecipeOptions } from '../model/generate.js';
import { type Instance, type InstanceData, instanceToData } from '../model/instance.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface GenerateOptions extends RunOptions, RecipeOptions {}

export interface GenerateResult {
  verdict: 'yes';
  /** Passing this back gives the same instance. */
  seed: string;
  instance: InstanceData;
}

/** `onStart` hears what is drawn, once the options are known to be valid. */
export async function runGenerate(
  options: GenerateOptions,
  budget: Budget,
  onStart?: (recipe: Recipe) => void,
): Promise<{ instance: Instance; seed: string }> {
  const recipe = parseRecipe(options);
  onStart?.(recipe);
  return { instance: await budget.run(generateInstance(recipe)), seed: String(recipe.seed) };
}

/** Draws a random instance of a shape. */
export function generate(options: GenerateOptions): Promise<GenerateResult | Unknown> {
  return orUnknown(async () => {
    const { instance, seed } = await runGenerate(options, new Budget(options));
    return { verdict: 'yes', seed, instance: instanceToData(instance) };
  });
}
