import { threadTasks } from '../jobs/threads/tasks.js';
import { planJob } from './job-kinds.js';
import { withInheritedAlgorithms } from './run-own-algorithm.js';

// Each thread of a pool starts from this file.
export const { prepare, run, cleanUp } = threadTasks((spec) => withInheritedAlgorithms(() => planJob(spec)));
