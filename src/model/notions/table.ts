import { ef1 } from './ef1.js';
import { ef2 } from './ef2.js';
import { efx } from './efx.js';
import { efx0 } from './efx0.js';
import type { Notion } from './notion.js';
import { prop1 } from './prop1.js';

export const NOTIONS: readonly Notion[] = [ef1, efx, efx0, ef2, prop1];
