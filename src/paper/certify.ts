import type { Certificate } from '../certificate/certificate.js';
import { type InstanceData, instanceToData } from '../model/instance.js';
import type { Part } from './theorem.js';

export interface CertifiedPart {
  name: string;
  statement: string;
  /** For a family, its pattern. */
  instance: InstanceData;
  /** For each instance that was counted, the survivors in window order. */
  counts: { agents: number; survivors: string[] }[];
  /** The numbers of agents at which Z3 agreed. */
  confirmedByZ3: number[];
  certificate?: Certificate;
}

export interface CertifyResult {
  verdict: 'yes';
  parts: CertifiedPart[];
}

export function partToData({ name, certificate, instance, counted, forZ3 }: Part): CertifiedPart {
  return {
    name,
    statement: certificate.statement,
    instance: instanceToData(instance),
    counts: counted.map((member) => ({
      agents: member.instance.agents.length,
      survivors: member.survivors.map(String),
    })),
    confirmedByZ3: forZ3.map(({ agents }) => agents.length),
  };
}
