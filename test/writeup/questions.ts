import { readFileSync } from 'node:fs';
import { packageFile } from '../../src/support/paths.js';

export const entry = (name) => JSON.parse(readFileSync(packageFile(`counterexamples/${name}.json`), 'utf8'));

/** Names that LaTeX or Markdown would act on. */
export const AWKWARD = {
  data: {
    agents: ['\\input{x} & $1_%', '[Zoë] 中 "`^~'],
    items: ['<b>*a*</b> | #1', '\\end{document}\n\n😀', '![x](y) www.x.org'],
    values: [
      [1, 1, 3],
      [1, 1, 3],
    ],
    batches: [3],
  },
  options: {
    define: 'notion mine "50% \\bad{ $ _fair_": all my_i, N in agents: v(my_i, bundle(my_i)) >= v(my_i, bundle(N))',
    require: 'mine',
  },
};
