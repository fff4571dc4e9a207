import { readInstance } from '../../src/formats/read.js';
import { instanceToData } from '../../src/model/instance.js';
import { scratch } from '../support/cli.js';

/** Saves the content as a file, and reads it back as plain data. */
export async function read(content, options = {}, name = 'input') {
  return instanceToData(await readInstance(scratch().file(name, content), options));
}

export async function warningsOf(content, options = {}) {
  const warnings = [];
  await read(content, { ...options, onWarning: (sentence) => warnings.push(sentence) });
  return warnings.join('\n');
}

/** The instance on one line: agents, items and values, and then whatever is not the default. */
export async function summaryOf(content, options = {}) {
  const { agents, items, values, batches, kind, weights } = await read(content, options);
  return [
    ...[agents, items, values].map((list) => list.join(' ')),
    ...(batches.length < items.length ? [`batches ${batches}`] : []),
    ...(kind === 'goods' ? [] : [kind]),
    ...(weights ? [`weights ${weights}`] : []),
  ].join(' | ');
}
