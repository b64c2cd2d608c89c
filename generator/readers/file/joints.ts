// One entry of a leg type's `joints`.
import type { JointType, Transform } from '../../mechanism/mechanism.js';
import { InputError } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { type Amount, combine, toScalar } from '../expression/amount.js';
import { type Convention, DH_MOTIONS, dhFrames, inverse, isAngleKey, unitAxis, Z_AXIS } from '../geometry.js';
import { jointDimension, type JointRow, type JointSettings, type Mimic } from '../leg-type.js';
import type { JointData } from '../schema.js';
import { plainCharacters } from '../text/characters.js';
import { withoutTimeUnit } from '../units.js';
import type { Spot } from '../yaml/spot.js';
import { nameAt, type Values } from './values.js';

const DH_KEYS = Object.keys(DH_MOTIONS);
const AXES_KEYS = ['origin', 'axis'];
export const GEOMETRY_KEYS = [...DH_KEYS, ...AXES_KEYS, 'reverse', 'mimic'];

export function refuseKeys(spot: Spot, keys: string[], context: string): void {
  const key = keys.find((candidate) => spot.children.has(candidate));
  if (key) throw new InputError(`${quote(key)} has no meaning ${context}`, spot.keyPlace(key));
}

export function readJoint(
  data: JointData,
  spot: Spot,
  convention: Convention | 'axes',
  values: Values,
): JointRow {
  const { type, reverse, offChain } = data;
  if (!type) throw new InputError('"type" is missing: give R or P', spot.place);
  refuseKeys(spot, convention === 'axes' ? DH_KEYS : AXES_KEYS, `in the convention ${convention}`);
  if (offChain) refuseKeys(spot, GEOMETRY_KEYS, 'for a joint off the chain');
  if (data.mimic) refuseKeys(spot, ['actuated'], 'for a mimic joint: mark its leader');
  const row = { name: nameAt(spot.at('name')), type, reverse, offChain, place: spot.place };
  const settings = readSettings(data, spot, type, values);
  if (convention === 'axes' && !offChain)
    return { ...row, ...settings, ...axisFrames(spot, row.name, values) };
  const frames = dhFrames(
    convention === 'dh' ? 'dh' : 'mdh',
    (key) => [values.scalar(spot.at(key), isAngleKey(key) ? 'angle' : 'length'), spot.at(key).place],
    values.hints,
  );
  return { ...row, ...settings, ...frames, axis: Z_AXIS };
}

/** The multiplier is in the file's units on both sides, so a rack in mm may follow a pinion in degrees. */
export function readMimic(spot: Spot, type: JointType, leaderType: JointType, values: Values): Mimic {
  const { scope } = values;
  const size = (of: JointType) => scope.constant(values.written(spot, 1), jointDimension(of));
  const factor = spot.at('multiplier');
  const multiplier = factor.value === undefined ? 1 : scope.constant(values.written(factor), 'none');
  return {
    joint: nameAt(spot.at('joint')) ?? '',
    multiplier: multiplier * (size(type) / size(leaderType)),
    offset: scope.constant(values.written(spot.at('offset')), jointDimension(type)),
  };
}

const UNLIMITED = /^[-+]?\.?inf(inity)?$/i;

/** Only the settings that the entry gives. */
export function readSettings(data: JointData, spot: Spot, type: JointType, values: Values): JointSettings {
  const dimension = jointDimension(type);
  const settings: JointSettings = data.actuated === undefined ? {} : { actuated: data.actuated };
  for (const key of ['min', 'max', 'maxSpeed', 'maxAcceleration'] as const) {
    const given = data[key];
    if (given === undefined) continue;
    const text = plainCharacters(String(given));
    const { place } = spot.at(key);
    if (UNLIMITED.test(text)) {
      if (text.startsWith('-') !== (key === 'min')) throw new InputError(`"${key}" cannot be ${text}`, place);
      settings[key] = undefined;
    } else if (key === 'min' || key === 'max') {
      const limit = (settings[key] = values.scope.amount({ value: given, place }, dimension));
      if (type === 'R') values.noticeUnit({ value: given, place }, limit.nominal);
    } else {
      const value = withoutTimeUnit(text, key === 'maxSpeed' ? 1 : 2);
      const rate = (settings[key] = values.scope.nominal({ value, place }, dimension));
      if (rate <= 0) throw new InputError(`"${key}" must be above 0; leave it out for no limit`, place);
    }
  }
  return settings;
}

function axisFrames(spot: Spot, name: string | undefined, values: Values) {
  const given = spot.at('axis');
  // URDF defaults to x and DH to z: either guess would misread somebody's file.
  if (given.value === undefined) throw new InputError('"axis" is missing: give [x, y, z]', spot.place);
  const before = values.transform(spot.at('origin'));
  const entries = given.items().map((entry) => values.scope.amount(values.written(entry), 'none'));
  const axis = unitAxis(entries.map(({ nominal }) => nominal));
  if (!axis)
    throw new InputError(`the axis of ${name ? `joint ${quote(name)}` : 'the joint'} is zero`, given.place);
  if (!entries.some(({ runtime }) => runtime)) return { before, after: [], axis };
  const aim = aimZ(entries);
  return { before: [...before, ...aim], after: inverse(aim), axis: Z_AXIS };
}

/** The turns that take z to a direction that is known only at run time. */
function aimZ([x, y, z]: Amount[]): Transform {
  const radius = combine('sqrt', [combine('add', [combine('mul', [x, x]), combine('mul', [y, y])])]);
  return [
    { kind: 'Rz', value: toScalar(combine('atan2', [y, x])) },
    { kind: 'Ry', value: toScalar(combine('atan2', [radius, z])) },
  ];
}
