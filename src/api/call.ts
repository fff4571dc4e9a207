// What every function of the library does around its own work.

import { anyInstanceFromData } from '../model/bundle-data.js';
import type { AnyInstance, AnyInstanceData } from '../model/instance.js';
import type { Overrides } from '../model/instance-data.js';
import { checkKeysAndTypes } from '../options/check.js';
import type { Declaration, Given } from '../options/declaration.js';
import { type Asked, Inquiry } from '../options/inquiry.js';
import { Budget, type RunOptions } from '../support/budget.js';
import { InputError } from '../support/errors.js';
import { orUnknown, type Unknown } from '../support/verdict.js';

export interface CommonOptions extends RunOptions {
  /** The most threads to use. */
  jobs?: number;
  /** Hears each of the result's `notices` at once. */
  onWarning?: (sentence: string) => void;
}

/** For a function about one instance. */
export interface InstanceOptions extends CommonOptions, Overrides {}

export type Answered<Result> = Promise<(Result | Unknown) & Asked>;

interface Call {
  budget: Budget;
  inquiry: Inquiry;
  /** Validates the instance, under the options that override it. */
  instanceOf(data: AnyInstanceData): AnyInstance;
}

// What `readInstance` knows, and plain data cannot say. The keys are parts of the data, so a copy by spread keeps it.
const readersNotices = new WeakMap<object, readonly string[]>();
const assumedBatches = new WeakSet<object>();

export function rememberReading(
  data: AnyInstanceData,
  { roundsAssumed }: AnyInstance,
  notices: readonly string[],
): void {
  readersNotices.set(data.bundleValues ?? data.values, notices);
  if (roundsAssumed && data.batches) assumedBatches.add(data.batches);
}

function instanceUnder(options: Overrides, data: AnyInstanceData, inquiry: Inquiry): AnyInstance {
  const assumed = data?.batches !== undefined && assumedBatches.has(data.batches);
  const instance = anyInstanceFromData(assumed ? { ...data, batches: undefined } : data, options);
  for (const sentence of readersNotices.get(data.bundleValues ?? data.values) ?? []) inquiry.notice(sentence);
  const notice = inquiry.about(instance);
  if (notice !== undefined) inquiry.warn(notice);
  return instance;
}

/** The declaration must hold every key of the options' type, so none can be added to the one and not to the other. */
export async function called<Options extends object, Result>(
  declaration: Declaration<keyof NoInfer<Options> & string>,
  given: Options,
  work: (options: Options, call: Call) => Promise<Result>,
): Promise<Result> {
  let inquiry = new Inquiry(declaration, {}, {});
  try {
    const checked: Given & CommonOptions = checkKeysAndTypes(declaration, given);
    inquiry = new Inquiry(declaration, checked, { onWarning: checked.onWarning });
    const options = { ...inquiry.settle('library'), onWarning: inquiry.warn };
    const instanceOf = (data: AnyInstanceData): AnyInstance => instanceUnder(options as Overrides, data, inquiry);
    return await work(options as Options, { budget: new Budget(checked), inquiry, instanceOf });
  } catch (error) {
    throw error instanceof InputError ? Object.assign(error, inquiry.asked) : error;
  }
}

/** The same for a function with a verdict. */
export function answered<Options extends object, Result extends object>(
  declaration: Declaration<keyof NoInfer<Options> & string>,
  given: Options,
  work: (options: Options, call: Call) => Promise<Result>,
): Answered<Result> {
  return called(declaration, given, async (options: Options, call) => {
    const result = await orUnknown(() => work(options, call));
    return { ...result, ...call.inquiry.asked };
  });
}
