// A task's residual, as blocks of rows that each compare two frames.
import * as math from 'mathjs';
import type { Mechanism } from '../mechanism/mechanism.js';
import { hasOneNormForm, type TaskName, TASKS } from '../mechanism/tasks.js';
import type { Chart } from './charts.js';
import { type Matrix, positionOf, relative, rotationOf, sum, zAxisOf } from './transforms.js';

/** Rows, and how they change when the two frames change by `dFrame` and `dAnchor`. */
interface Rows {
  values: number[];
  change(dFrame: Matrix, dAnchor: Matrix): number[];
}
type Comparison = (frame: Matrix, anchor: Matrix) => Rows;

/** The frames are numbered: the target, the target without its phiZ, then E as each leg sees it. */
export const [TARGET, UNTURNED_TARGET, FIRST_LEG] = [0, 1, 2];

export interface Block {
  frame: number;
  anchor: number;
  compare: Comparison;
}

const offset = (frame: Matrix, anchor: Matrix) => math.subtract(positionOf(frame), positionOf(anchor));

const position: Comparison = (frame, anchor) => ({ values: offset(frame, anchor), change: offset });

/** The offset across the anchor's z axis, in the anchor's frame. */
const sideways: Comparison = (frame, anchor) => {
  const seenFrom = (m: Matrix, v: number[]) => (math.multiply(v, rotationOf(m)) as number[]).slice(0, 2);
  return {
    values: seenFrom(anchor, offset(frame, anchor)),
    change: (dFrame, dAnchor) =>
      math.add(seenFrom(dAnchor, offset(frame, anchor)), seenFrom(anchor, offset(dFrame, dAnchor))),
  };
};

/** Where a frame's z axis pierces the world's xy plane, and how that point moves. */
function piercingPoint(m: Matrix): { point: number[]; change(d: Matrix): number[] } {
  const [r, e] = [positionOf(m), zAxisOf(m)];
  const depth = r[2] / e[2];
  return {
    point: [0, 1].map((i) => r[i] - depth * e[i]),
    change(d) {
      const [dr, de] = [positionOf(d), zAxisOf(d)];
      const dDepth = (dr[2] - depth * de[2]) / e[2];
      return [0, 1].map((i) => dr[i] - dDepth * e[i] - depth * de[i]);
    },
  };
}

const piercing: Comparison = (frame, anchor) => {
  const [own, wanted] = [piercingPoint(frame), piercingPoint(anchor)];
  return {
    values: math.subtract(own.point, wanted.point),
    change: (dFrame, dAnchor) => math.subtract(own.change(dFrame), wanted.change(dAnchor)),
  };
};

function orientation(chart: Chart, keepsTurn: boolean, oneNorm: boolean): Comparison {
  return (frame, anchor) => {
    const { values, change } = chart(relative(anchor, frame));
    const [, signY, signX] = values.map((value) => (value < 0 ? -1 : 1));
    const rows = ([z, y, x]: number[]) => [
      ...(keepsTurn ? [z] : []),
      ...(oneNorm ? [signY * y + signX * x] : [y, x]),
    ];
    return {
      values: rows(values),
      change: (dFrame, dAnchor) => rows(change(sum(relative(dAnchor, frame), relative(anchor, dFrame)))),
    };
  };
}

/** The first leg meets what the task holds. The others meet that too, and follow the first in the rest. */
export function taskBlocks(mechanism: Mechanism, chart: Chart, task: TaskName): Block[] {
  const held = TASKS[task];
  const published = mechanism.residual.form === 'published';
  const angles = (keepsTurn: boolean) => orientation(chart, keepsTurn, published && hasOneNormForm(task));
  const leader = {
    position: {
      full: [{ anchor: TARGET, compare: position }],
      line: [{ anchor: UNTURNED_TARGET, compare: published ? piercing : sideways }],
      none: [],
    },
    orientation: {
      full: [{ anchor: TARGET, compare: angles(true) }],
      axis: [{ anchor: UNTURNED_TARGET, compare: angles(false) }],
      none: [],
    },
  };
  const leading = [...leader.position[held.position], ...leader.orientation[held.orientation]];
  const following = [
    { anchor: held.position === 'full' ? TARGET : FIRST_LEG, compare: position },
    { anchor: held.orientation === 'full' ? TARGET : FIRST_LEG, compare: angles(true) },
  ];
  return mechanism.legs.flatMap((_, i) =>
    (i === 0 ? leading : following).map((block) => ({ ...block, frame: FIRST_LEG + i })),
  );
}
