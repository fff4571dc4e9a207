// Any definitions. Coq evaluates their formulas, and tries every allocation that is fair so far.

import { SCOPES } from '../language/window.js';
import type { Instance } from '../model/instance.js';
import { formatRational } from '../model/rational.js';
import type { CoqDefinitions } from './formula.js';
import { COMPUTE, type Method, NoCoqProof } from './method.js';
import { list, piece } from './text.js';
import type { CoqWork, StatedRequirement } from './work.js';

export const weightList = ({ agents, weights }: Instance): string =>
  list(weights?.map(formatRational) ?? agents.map(() => 1));

/** What the proofs of one file share. */
export interface Formulas {
  instance: Instance;
  definitions: CoqDefinitions;
  work: CoqWork;
}

export function formulaMethod(
  name: string,
  requirements: readonly StatedRequirement[],
  { instance, definitions, work }: Formulas,
): Method {
  const fields = SCOPES.map((scope) => {
    const entries = requirements
      .filter((requirement) => requirement.scope === scope)
      .map(({ definition, factor }) => `(${definitions.add(definition)}, ${formatRational(factor)})`);
    return `  ${scope.replace('-', '_')} := ${list(entries)};\n`;
  });
  const uses = ['search'];
  return {
    definitions: [piece('statement/requirements')],
    parameter: {
      name,
      definition: `Definition ${name} : requirements := {|\n${fields.join('')}  weights := ${weightList(instance)}\n|}.`,
    },
    isFair: (owners) => ({
      uses,
      script: `apply is_fair_sound. ${COMPUTE}`,
      rehearsals: [work.checkAllocation(requirements, owners)],
    }),
    noneIsFair: () => ({ uses, script: `apply refutes_sound. ${COMPUTE}`, rehearsals: [work.search(requirements)] }),
    noneIsFairer: () => {
      throw new NoCoqProof('a best factor is proved in Coq only for one of EF1, EF2, EFX and EFX0 at every round');
    },
    allEnd: (ending) => ({
      uses: [...uses, 'cycles', 'search-endings'],
      script: `apply (forces_sound ${instance.kind !== 'chores'} ${ending}); [easy|]. ${COMPUTE}`,
      rehearsals: [work.search(requirements)],
    }),
  };
}
