// The fields that only the tracker's kernels use. The runtime's memory types name, allocate and explain them.
import type { MovingLeg, MovingRobot } from '../../../templates/runtime/tracking/memory.js';
import type { Field } from '../../symbolic/kernel.js';

export const module = 'rates';

export const legField = (name: keyof MovingLeg): Field => ({ owner: 'leg', name });
export const leadField = (name: keyof MovingLeg): Field => ({ owner: 0, name });
export const robotField = (name: keyof MovingRobot): Field => ({ owner: 'robot', name });
