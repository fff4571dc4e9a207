import { Undecided } from '../../support/errors.js';

/** A function in the place of something that a browser cannot do. Calling it leaves the question open. */
export function absent(what: string): () => never {
  // A function of this kind, unlike an arrow, can also stand for a class.
  return function refuse() {
    throw new Undecided(`this needs ${what}, which the page does not have. Run the command below in a terminal`);
  };
}
