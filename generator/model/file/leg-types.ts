// One entry of `legTypes`.
import { InputError } from '../input-error.js';
import { buildLegType, type ChainRows, type LegType } from '../leg-type.js';
import type { LegTypeData } from '../schema.js';
import type { Spot } from '../yaml/spot.js';
import { readJoint, readMimic, refuseKeys } from './joints.js';
import { nameAt, type Values } from './values.js';

export function readLegType(data: LegTypeData, spot: Spot, values: Values): LegType {
  const rows = declaredRows(data, spot, values);
  return buildLegType([...rows, values.transform(spot.at('tip'))], spot.place, values.hints);
}

function declaredRows({ convention, joints }: LegTypeData, spot: Spot, values: Values): ChainRows {
  refuseKeys(spot, ['baseLink', 'tipLink'], 'without "urdf"');
  if (!convention) throw new InputError('"convention" is missing: give mdh, dh or axes', spot.place);
  if (!joints) throw new InputError('"joints" is missing', spot.place);
  const rows = joints.map((joint, k) => readJoint(joint, spot.at('joints', k), convention, values));
  return rows.map((row, k) => {
    if (!joints[k].mimic) return row;
    const mimic = spot.at('joints', k, 'mimic');
    const leader = rows.find(({ name }) => name === nameAt(mimic.at('joint'))) ?? row;
    return { ...row, mimic: readMimic(mimic, row.type, leader.type, values) };
  });
}
