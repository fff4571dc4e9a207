// Stands in for the modules of support/files/ that write. What a command saves is kept for the page to offer.

import type * as Destinations from '../../support/files/destination.js';
import type * as Writable from '../../support/files/writable.js';
import type * as Write from '../../support/files/write.js';
import { absolute, addSaved } from './memory.js';

export const destinationOf: typeof Destinations.destinationOf = (name) => ({ path: absolute(name) });
export const isStandardOutput: typeof Destinations.isStandardOutput = (name) => name === '-';
export const isWrittenInPlace: typeof Destinations.isWrittenInPlace = () => false;
export const checkWritable: typeof Writable.checkWritable = () => {};

export const writeAtomically: typeof Write.writeAtomically = async (name, text) =>
  addSaved({
    name,
    chunks: typeof text === 'string' ? [new TextEncoder().encode(text)] : [...text].map((bytes) => bytes.slice()),
  });
export const makeDirectory: typeof Write.makeDirectory = async () => {};
