export type { InstanceData } from './model/instance.js';
