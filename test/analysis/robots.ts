// Small mechanisms for the analysis, in metres and degrees.
import { parseModel } from '../../generator/readers/load.js';

/** Joints in modified DH, such as `R* R(alpha: 90) P(a: 0.3)`, where `*` marks an actuator. */
function legType(joints) {
  const entries = [...joints.matchAll(/([RP])(\*?)(?:\(([^)]*)\))?/g)].map(([, type, star, rest]) =>
    [`type: ${type}`, star && 'actuated: true', rest].filter(Boolean).join(', '),
  );
  return `{ convention: mdh, joints: [${entries.map((entry) => `{ ${entry} }`).join(', ')}] }`;
}

/** The first leg stands on line 5 of `robot.yaml`. */
export function robot(legs, rest = {}) {
  const lines = [
    'legsmith: 1',
    'name: robot',
    'units: { length: m, angle: deg }',
    'legs:',
    ...legs.map((leg, i) => `  - ${JSON.stringify({ ...leg, joints: undefined, type: `type${i}` })}`),
    'legTypes:',
    ...legs.map(({ joints }, i) => `  type${i}: ${legType(joints)}`),
    ...Object.entries(rest).map(([key, value]) => `${key}: ${JSON.stringify(value)}`),
  ];
  return parseModel(lines.join('\n'), { file: 'robot.yaml' });
}

export const arm = (joints, rest = {}) => robot([{ joints }], rest);

export const UPS = 'R R(alpha: 90) P*(alpha: 90) R R(alpha: 90) R(alpha: 90)';
export const SPS = `R R(alpha: 90) R(alpha: 90) P*(alpha: 90) R R(alpha: 90) R(alpha: 90)`;
export const WRIST = 'R R(alpha: 90) R(alpha: 90)';
export const SCARA = 'R R(a: 0.4) P(a: 0.3, min: 0, max: 0.2) R';

/** A Gough platform with any even number of legs, whose platform joints are paired. */
export const gough = (joints, count = 6, scale = 1, rest = {}) =>
  robot(
    [
      {
        ...{ joints, count, base: `Rz(${360 / count}*i) Tx(${0.6 * scale}) Rz(90)` },
        platform: `Rz(${360 / count}*i + 20*(-1)^i) Tx(${0.25 * scale}) Rz(90)`,
      },
    ],
    { home: [0, 0, 0.7 * scale, 0, 0, 0], ...rest },
  );

/** Its platform rises and tilts, and in doing so shifts a little. */
export const threeRps = (home) =>
  robot(
    [
      {
        joints: 'R P*(alpha: 90) R R(alpha: 90) R(alpha: 90)',
        ...{ count: 3, base: 'Rz(120*i) Tx(0.5) Rx(90)', platform: 'Rz(120*i) Tx(0.25) Ry(50)' },
      },
    ],
    { home },
  );

export const planar = (joints, rest = {}, leg = {}) =>
  robot([{ joints, count: 3, base: 'Rz(120*i) Tx(0.5)', platform: 'Rz(120*i) Tx(0.15)', ...leg }], {
    home: [0, 0, 0, 0, 0, 0],
    ...rest,
  });
