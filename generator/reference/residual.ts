// A task's residual, as blocks of rows that each compare two frames.
import { isSameFrame, type MechanismGraph } from '../mechanism/graph.js';
import { hasOneNormForm, type Held, type TaskName, TASKS } from '../mechanism/tasks.js';
import { type MotionProduct, poseChain } from './chain.js';
import type { Chart } from './charts.js';
import { type Matrix, positionOf, relative, rotationOf, sum, transposed, zAxisOf } from './transforms.js';
import { apply, minus, plus } from './vectors.js';

/** Rows, and how they change when the two frames change by `dFrame` and `dAnchor`. */
interface Rows {
  values: number[];
  change(dFrame: Matrix, dAnchor: Matrix): number[];
}
type Comparison = (frame: Matrix, anchor: Matrix) => Rows;

/** The target, and the target without its phiZ. Their coordinates are the pose's; all other chains' are `q`. */
export const TARGETS = [poseChain(6), poseChain(5)];
const [TARGET, UNTURNED_TARGET] = TARGETS;

export interface Block {
  frame: MotionProduct;
  anchor: MotionProduct;
  compare: Comparison;
}

const offset = (frame: Matrix, anchor: Matrix) => minus(positionOf(frame), positionOf(anchor));

const position: Comparison = (frame, anchor) => ({ values: offset(frame, anchor), change: offset });

/** The offset across the anchor's z axis, in the anchor's frame. */
const sideways: Comparison = (frame, anchor) => {
  const seenFrom = (m: Matrix, v: number[]) => apply(transposed(rotationOf(m)), v).slice(0, 2);
  return {
    values: seenFrom(anchor, offset(frame, anchor)),
    change: (dFrame, dAnchor) =>
      plus(seenFrom(dAnchor, offset(frame, anchor)), seenFrom(anchor, offset(dFrame, dAnchor))),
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
    values: minus(own.point, wanted.point),
    change: (dFrame, dAnchor) => minus(own.change(dFrame), wanted.change(dAnchor)),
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

/** The chains to the effector and then to each closure's frame, and those to the closures' anchors. */
export interface Chains {
  ends: MotionProduct[];
  anchors: MotionProduct[];
}

/** The effector meets what the task holds. A frame that closes on the effector meets that too, and follows it in the rest. */
export function taskBlocks(
  graph: MechanismGraph,
  chains: Chains,
  chart: Chart,
  task: TaskName | Held,
): Block[] {
  const [held, hasOneNorm] = typeof task === 'string' ? [TASKS[task], hasOneNormForm(task)] : [task, false];
  const published = graph.residual.form === 'published';
  const angles = (keepsTurn: boolean) => orientation(chart, keepsTurn, published && hasOneNorm);
  const [effector, ...frames] = chains.ends;
  const positionRows = {
    full: [{ anchor: TARGET, compare: position }],
    line: [{ anchor: UNTURNED_TARGET, compare: published ? piercing : sideways }],
    none: [],
  }[held.position];
  const orientationRows = {
    full: [{ anchor: TARGET, compare: angles(true) }],
    axis: [{ anchor: UNTURNED_TARGET, compare: angles(false) }],
    none: [],
  }[held.orientation];
  const closureRows = frames.flatMap((frame, i) =>
    isSameFrame(graph.closures[i].anchor, graph.effector)
      ? [
          { frame, anchor: held.position === 'full' ? TARGET : effector, compare: position },
          { frame, anchor: held.orientation === 'full' ? TARGET : effector, compare: angles(true) },
        ]
      : [
          { frame, anchor: chains.anchors[i], compare: position },
          { frame, anchor: chains.anchors[i], compare: orientation(chart, true, false) },
        ],
  );
  const taskRows = [...positionRows, ...orientationRows].map((block) => ({ ...block, frame: effector }));
  return [...taskRows, ...closureRows];
}
