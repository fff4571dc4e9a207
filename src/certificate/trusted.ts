// Which files of the verifier a certificate's check rests on. A test holds this against the code that runs.

import type { Certificate } from './certificate.js';

interface Features {
  claim: string;
  proof: Record<string, unknown>;
  /** It is about the EF1 family, and may be checked by that family's own rules. */
  ofEf1Family: boolean;
}

const inCore = (...names: string[]): string[] => names.map((name) => `core/${name}`);
const FORMULAS = inCore('evaluate', 'conditions', 'splits', 'windows');
const REFUTATIONS = inCore('linear', 'meanings', 'case-tree', 'endings');

const isOverAllValues = ({ claim }: Features): boolean => /^always-|-if-fair$|^implication-holds$/.test(claim);
const isGame = ({ claim }: Features): boolean => /-wins$|^online-/.test(claim);
const isOverAllRounds = (features: Features): boolean => features.claim === 'fair-for-all-rounds' || isGame(features);
const isOfOneInstance = (features: Features): boolean => !isOverAllValues(features) && !isOverAllRounds(features);

const PARTS: readonly { isUsedBy(features: Features): boolean; files: string[] }[] = [
  {
    isUsedBy: () => true,
    files: [
      'stream',
      'verify',
      ...inCore(
        'input',
        'limits',
        'theorem',
        'instance',
        'data',
        'sha256',
        'requirements',
        'formula',
        'print',
        'library',
      ),
    ],
  },
  { isUsedBy: ({ ofEf1Family }) => ofEf1Family, files: ['rounds/fairness'] },
  {
    isUsedBy: isOfOneInstance,
    files: [...FORMULAS, ...inCore('one-instance', 'proof-forms', 'bundle-values', 'known-values', 'allocation-tree')],
  },
  { isUsedBy: (features) => isOfOneInstance(features) && features.ofEf1Family, files: ['rounds/cases'] },
  { isUsedBy: ({ claim }) => /efficient|welfare/.test(claim), files: inCore('efficiency') },
  { isUsedBy: isOfOneInstance, files: inCore('linear-unknowns') },
  { isUsedBy: ({ claim }) => claim.endsWith('lottery'), files: inCore('lottery') },
  { isUsedBy: ({ claim }) => claim.includes('subsidy'), files: inCore('payments') },
  { isUsedBy: ({ claim }) => claim === 'family', files: ['rounds/family'] },
  { isUsedBy: ({ claim }) => /^(no-)?fair-schedule|adjustments|never-fair/.test(claim), files: ['rounds/schedules'] },
  {
    isUsedBy: ({ proof }) => 'blocks' in proof,
    files: [
      ...FORMULAS,
      ...REFUTATIONS,
      ...inCore('all-values', 'expand', 'conjuncts', 'normal-form', 'suppositions', 'restrictions', 'symmetry'),
      ...inCore('shares', 'allocation-classes', 'moves'),
    ],
  },
  {
    isUsedBy: (features) => isOverAllValues(features) && !('blocks' in features.proof),
    files: [
      ...REFUTATIONS,
      ...['always', 'if-fair', 'ranked-cases', 'split-cases', 'unknowns'].map((name) => `frozen/${name}`),
    ],
  },
  { isUsedBy: isOverAllRounds, files: ['rounds/item-types', 'rounds/deficits', 'rounds/invariant'] },
  { isUsedBy: isGame, files: [...FORMULAS, 'core/known-values', 'rounds/online'] },
];

/** Besides these, those in `src/verifier/files/` read the certificate's file, and compare it with an instance. */
export function trustedFiles({ claim, proof, fairness }: Certificate): string[] {
  const features = { claim, proof: proof as Features['proof'], ofEf1Family: 'notion' in fairness };
  const used = PARTS.filter((part) => part.isUsedBy(features)).flatMap(({ files }) => files);
  return [...new Set(used)].map((name) => `src/verifier/${name}.ts`).sort();
}
