// What the two scripts before this one have left.
import type { RobotModule } from '../../../templates/runtime/api/module.js';
import { DATA_NAME, MODULE_NAME, type ReportData } from '../data.js';

const globals = globalThis as Record<string, unknown>;

export const data = globals[DATA_NAME] as ReportData;
export const robot = globals[MODULE_NAME] as RobotModule;
export const { model } = robot;
export const { mechanism, size } = data;
export const isSerial = mechanism.legs.length === 1;

/** A radian, or the robot's size: what makes strokes weigh like angles. */
export const JOINT_UNITS = model.joints.map(({ type }) => (type === 'R' ? 1 : size));
