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
