// The fields that only the tracker's kernels use. templates/runtime/tracking/memory.ts allocates and explains them.
import type { Field, Owner } from '../../symbolic/kernel.js';

export const module = 'rates';

export const field = (name: string, owner: Owner = 'leg'): Field => ({ owner, name });
