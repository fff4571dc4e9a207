/** The keys of a result that rests on work which this run neither did nor checked. */
export interface RecordedBasis {
  basis: 'recorded';
  howToCheck: string;
}

/** `otherWay` is a further sentence, for a job that can do better than start again. */
export function recordedBasis(otherWay?: string): RecordedBasis {
  const again = 'To have it checked, run the question again without --checkpoint, --shard or --queue.';
  return { basis: 'recorded', howToCheck: otherWay === undefined ? again : `${again} ${otherWay}` };
}

/** Why there is no answer when all units are recorded as done, but their work is not the whole job's. */
export const MISCOUNTED = 'the work recorded by a checkpoint, a shard or a worker does not add up to the whole';
