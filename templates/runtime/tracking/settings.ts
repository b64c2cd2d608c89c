// Checks a tracker's options and fills in the defaults.
import type { RobotDefinition } from '../core/definition.js';
import { atLeast, demand, demandKnown, positive, readSettings, type Settings } from '../core/settings.js';
import type { TrackerOptions } from './types.js';

const OPTIONS =
  'task tolerance parameters objectives limits feedRange turnRange linkRadius dt maxSpeed maxAcceleration gains space';

/** Paths may pass phiY = +-90 degrees, so their condition numbers are read at least this far from there. */
export const LOCK_MARGIN = 0.005;

export interface TrackerSettings {
  readonly solver: Settings;
  readonly dt: number;
  readonly maxSpeed: Float64Array;
  readonly maxAcceleration: Float64Array;
  readonly gains: Required<NonNullable<TrackerOptions['gains']>>;
  readonly space: NonNullable<TrackerOptions['space']>;
}

export function readTrackerSettings(definition: RobotDefinition, options: TrackerOptions): TrackerSettings {
  demandKnown('option', Object.keys(options), OPTIONS.split(' '));
  const { dt = 0.001, maxSpeed, maxAcceleration, gains = {}, space = 'joints', ...shared } = options;
  demandKnown('gain', Object.keys(gains), ['kp', 'kd', 'kv']);
  demandKnown('space', [space], ['joints', 'actuators']);
  const solver = readSettings(definition, shared);
  const { joints } = definition.model;
  const readLimits = (name: 'maxSpeed' | 'maxAcceleration', given: TrackerOptions['maxSpeed']) => {
    demand(
      given === undefined ||
        given === false ||
        (given?.length === joints.length && Array.from(given).every((x) => typeof x === 'number' && x > 0)),
      `${name} must be false, or hold ${joints.length} numbers above 0.`,
    );
    return Float64Array.from(joints, (joint, i) =>
      given === false ? Infinity : (given?.[i] ?? joint[name]),
    );
  };
  return {
    solver,
    dt: positive('dt', dt),
    maxSpeed: readLimits('maxSpeed', maxSpeed),
    maxAcceleration: readLimits('maxAcceleration', maxAcceleration),
    gains: {
      kp: atLeast(0, 'gains.kp', gains.kp ?? 100),
      kd: atLeast(0, 'gains.kd', gains.kd ?? 4),
      kv: atLeast(0, 'gains.kv', gains.kv ?? 12),
    },
    space,
  };
}
