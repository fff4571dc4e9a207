import { type OutputFormat, writeInstance } from '../formats/convert.js';
import type { Written } from '../formats/export.js';
import type { WithItems } from '../model/batch-shapes.js';
import { generateInstance, parseRecipe, type Recipe, type RecipeOptions } from '../model/generate.js';
import { type Instance, type InstanceData, instanceToData } from '../model/instance.js';
import { formatBatches } from '../model/shape.js';
import { GENERATE } from '../options/files.js';
import type { Inquiry } from '../options/inquiry.js';
import type { Budget } from '../support/budget.js';
import { type Answered, answered, type CommonOptions } from './call.js';

export interface GenerateOptions extends CommonOptions, RecipeOptions {
  /** Also return the instance as the text of a file in this format. */
  to?: OutputFormat;
}

/** `text` and `warnings` come with the option `to`. */
export interface GenerateResult extends Partial<Written> {
  verdict: 'yes';
  /** Passing this back gives the same instance. */
  seed: string;
  instance: InstanceData;
}

/** `onStart` hears what is drawn, once the options are known to be valid. */
export async function runGenerate(
  options: GenerateOptions | WithItems<GenerateOptions>,
  { budget, inquiry }: { budget: Budget; inquiry: Inquiry },
  onStart?: (recipe: Recipe) => void,
): Promise<{ instance: Instance; result(): GenerateResult }> {
  const recipe = parseRecipe(options);
  const { shape, seed, maxValue } = recipe;
  inquiry.learn({ seed, maxValue });
  onStart?.(recipe);
  if (options.batches === undefined) {
    inquiry.warn(
      `The batches ${formatBatches(shape.batches)} were drawn at random. Give --static for one batch, or --batches.`,
    );
  }
  const instance = await budget.run(generateInstance(recipe));
  const result = (): GenerateResult => ({
    verdict: 'yes',
    seed: String(seed),
    instance: instanceToData(instance),
    ...(options.to && writeInstance(instance, options.to)),
  });
  return { instance, result };
}

/** Draws a random instance of a shape. */
export function generate(options: GenerateOptions | WithItems<GenerateOptions>): Answered<GenerateResult> {
  return answered(GENERATE, options, async (asked, call) => (await runGenerate(asked, call)).result());
}
