// Puts a closed form into words.
import { reach } from '../../rotations/three-axes.js';
import { range } from '../../symbolic/matrix.js';
import type { Geometry } from './geometry.js';
import { after } from './loop.js';
import type { Plan } from './plan.js';

const COUNTS = ['no', 'one', 'two', 'three', 'four', 'five', 'six'];

const numberOf = ({ samples }: Geometry, joint: number): number =>
  samples[0].joints[joint].joint.coordinate + 1;

/** The runs of neighbouring joints of one length. */
const runsOf = (joints: number[], length: number): number[][] =>
  range(Math.max(0, joints.length - length + 1)).map((start) => joints.slice(start, start + length));

function listOf(geometry: Geometry, joints: number[]): string {
  const numbers = joints.map((joint) => numberOf(geometry, joint)).sort((a, b) => a - b);
  return `${numbers.slice(0, -1).join(', ')} and ${numbers[numbers.length - 1]}`;
}

/** The joints' types in the leg's own order, such as "an RRP" or "a 3R". */
function codeOf({ samples }: Geometry, joints: number[]): string {
  const own = joints.map((joint) => samples[0].joints[joint]).sort((a, b) => a.index - b.index);
  const code = own.map(({ joint }) => joint.type).join('');
  if (/^R{3,}$/.test(code)) return `a ${code.length}R`;
  return `${code[0] === 'R' ? 'an' : 'a'} ${code}`;
}

function traitsOf(geometry: Geometry, joints: number[]): string {
  const longest = (test: (run: number[]) => unknown) =>
    [3, 2].find((length) =>
      runsOf(joints, length).some((run) => geometry.turns(run).length === length && test(run)),
    );
  const [parallel, meeting] = [
    longest((run) => geometry.fixedAxis(run)),
    longest((run) => geometry.fixedPoint(run)),
  ];
  const traits = [
    ...(parallel ? [`${COUNTS[parallel]} parallel axes`] : []),
    ...(meeting ? [`${COUNTS[meeting]} axes that meet`] : []),
  ];
  return traits.length > 0 ? ` with ${traits.join(' and ')}` : '';
}

/** The last three neighbouring joints whose axes meet in a point. */
const wristOf = (geometry: Geometry): number[] | undefined =>
  runsOf(range(geometry.types.length), 3)
    .reverse()
    .find((run) => geometry.fixedPoint(run));

export function describe(geometry: Geometry): string {
  const joints = range(geometry.types.length);
  const code = codeOf(geometry, joints).replace(/^an? /, '');
  const turns = geometry.turns(joints);
  if (joints.length === 1) return `single ${code} joint`;
  if (geometry.fixedPoint(joints)) return `spherical ${code} leg`;
  if (geometry.fixedPlane(joints)) return `planar ${code} leg`;
  if (turns.length > 1 && geometry.fixedAxis(joints))
    return `${code} leg whose revolute axes are all parallel`;
  const wrist = wristOf(geometry);
  if (!wrist) return `${code} chain${traitsOf(geometry, joints)}`;
  const rest = joints.filter((joint) => !wrist.includes(joint));
  const arm = `${codeOf(geometry, rest)} ${rest.length > 1 ? 'chain' : 'joint'}${traitsOf(geometry, rest)}`;
  if (wrist[2] === joints.length - 1) return `spherical wrist after ${arm}`;
  if (wrist[0] === 0) return `spherical joint at the base, before ${arm}`;
  return `${code} chain in which axes ${listOf(geometry, wrist)} form a spherical joint`;
}

export function notesOn(geometry: Geometry, { steps, witnesses }: Plan): string[] {
  const order = steps.map(({ joint, subproblem, isBranching }) => {
    return `joint ${numberOf(geometry, joint)} from ${subproblem.measure}${isBranching ? ' (two branches)' : ''}`;
  });
  return [
    ...wristNotes(geometry),
    `It finds ${order.join(', then ')}.`,
    ...(witnesses.length > 0
      ? ['Some branches solve the leg only at special poses, and are dropped at the others.']
      : []),
  ];
}

function wristNotes(geometry: Geometry): string[] {
  const wrist = wristOf(geometry);
  if (!wrist) return [];
  const axes = wrist.map(
    (joint) => geometry.probes[0][0].carry(geometry.features[joint].axis, after(wrist[1])).vector,
  );
  const { low, high } = reach(axes) as { low: number; high: number };
  const degrees = (angle: number) => `${+((angle * 180) / Math.PI).toPrecision(6)} deg`;
  const limits = [
    ...(low > 1e-9 ? [`less than ${degrees(low)}`] : []),
    ...(high < Math.PI - 1e-9 ? [`more than ${degrees(high)}`] : []),
  ];
  if (limits.length === 0) return [];
  const [first, , last] = wrist.map((joint) => numberOf(geometry, joint));
  const share = +(50 * (Math.cos(low) - Math.cos(high))).toFixed(1);
  return [
    `The wrist (joints ${listOf(geometry, wrist)}) is not orthogonal: it cannot reach an orientation in which ` +
      `axis ${last} is ${limits.join(' or ')} from axis ${first}. That leaves it ${share}% of all orientations.`,
  ];
}
