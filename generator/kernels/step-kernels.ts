// The damped step of any tree of legs with closures. The legs that close loops are eliminated first, then the others
// from the leaves to the base. Each leaves a coupling: a quadratic cost of the twists that it depended on.
import {
  type Coupling,
  type Effect,
  eliminateLeg,
  legStep,
  ofRealJoints,
  virtualJoints,
} from '../derive/damped-step.js';
import { fromTheBase, type TreeLeg } from '../mechanism/legs.js';
import type { Expr } from '../symbolic/graph.js';
import type { Call, KernelBuilder } from '../symbolic/kernel.js';
import { LEAST_DAMPING } from '../symbolic/linear-solve.js';
import {
  apply,
  column,
  cross,
  identity,
  type Matrix,
  minus,
  plus,
  range,
  transpose,
  type Vector,
} from '../symbolic/matrix.js';
import { add, mul, sum } from '../symbolic/operations.js';
import type { KernelCache } from './define.js';
import { inRows, LEG, loadFrame, numbered, ofLeg, ROBOT, takeRows, TWIST_ENTRIES } from './memory.js';
import { headingOf, type PostureKernels } from './posture-kernels.js';
import type { RowKernels } from './row-kernels.js';

/** One leg in one task. */
export interface LegPart {
  leg: TreeLeg;
  posture: PostureKernels;
  rows: RowKernels;
  /** Whether the actuated joints stand still, as in direct kinematics. */
  locked: boolean;
  /** Tells its step kernels from those of other legs and tasks. Parts with one name share them. */
  name: string;
}

/** Component `index` of the twist of leg `leg`'s end frame, as `6 * leg + index`. */
type Unknown = number;

const legOf = (unknown: Unknown): number => Math.floor(unknown / 6);
const twistOf = (leg: number, components = range(6)): Unknown[] => components.map((index) => 6 * leg + index);
const merged = (...lists: Unknown[][]): Unknown[] => [...new Set(lists.flat())].sort((a, b) => a - b);

/** A sum of couplings on the same unknowns, and where it starts in the robot's `coupling`. */
interface Accumulator {
  unknowns: Unknown[];
  start: number;
}

/** A leg's turn: the couplings that it takes up, and the one that it adds to, unless it is solved outright. */
interface Elimination {
  leg: number;
  taken: Accumulator[];
  left?: Accumulator;
}

const couplingSize = ({ unknowns: { length } }: Accumulator): number => (length * (length + 3)) / 2;

function orderEliminations(parts: readonly LegPart[]): { eliminations: Elimination[]; size: number } {
  const legs = parts.map(({ leg }) => leg);
  const closing = range(legs.length).filter((leg) => legs[leg].leader !== undefined);
  const carrying = fromTheBase(legs).filter((leg) => legs[leg].leader === undefined);
  const open = new Map<string, Accumulator>();
  let size = 0;
  const eliminations = [...closing, ...carrying.reverse()].map((leg): Elimination => {
    const { parent, leader } = legs[leg];
    const taken = [...open.values()].filter(({ unknowns }) => unknowns.map(legOf).includes(leg));
    for (const { unknowns } of taken) open.delete(unknowns.join());
    const unknowns = merged(
      parent === undefined ? [] : twistOf(parent),
      leader === undefined ? [] : twistOf(leader, parts[leg].rows.followed),
      ...taken.map((coupling) => coupling.unknowns.filter((unknown) => legOf(unknown) !== leg)),
    );
    if (unknowns.length === 0) return { leg, taken };
    const left = open.get(unknowns.join()) ?? { unknowns, start: size };
    size = Math.max(size, left.start + couplingSize(left));
    open.set(unknowns.join(), left);
    return { leg, taken, left };
  });
  return { eliminations, size };
}

/** Proportional to the squared error: steps stay bounded far away, and convergence stays quadratic. */
const loadDamping = (kernel: KernelBuilder): Expr =>
  add(
    mul(kernel.load(ROBOT.damping, 0, 'dampingFactor'), kernel.load(ROBOT.errorSquared, 0, 'totalError')),
    LEAST_DAMPING,
  );

const loadCoupling = (kernel: KernelBuilder, coupling: Accumulator): Expr[] =>
  range(couplingSize(coupling)).map((i) => kernel.load(ROBOT.coupling, coupling.start + i));

/** The sum of the couplings, as one on all their unknowns. */
function loadSum(kernel: KernelBuilder, couplings: Accumulator[], unknowns: Unknown[]): Coupling {
  const terms = couplings.map((coupling) => {
    const slope = loadCoupling(kernel, coupling);
    const curvature = takeRows(
      slope,
      coupling.unknowns.map((_, i) => i + 1),
    );
    return { curvature, slope, places: unknowns.map((unknown) => coupling.unknowns.indexOf(unknown)) };
  });
  return {
    curvature: unknowns.map((_, i) =>
      range(i + 1).map((j) =>
        sum(terms.map(({ curvature, places }) => curvature[places[i]]?.[places[j]] ?? 0)),
      ),
    ),
    slope: unknowns.map((_, i) => sum(terms.map(({ slope, places }) => slope[places[i]] ?? 0))),
  };
}

const movingJoints = ({ leg, locked }: LegPart): number[] =>
  leg.joints.flatMap(({ actuated }, joint) => (locked && actuated ? [] : [joint]));

/** The twists of the joints that may move, or of the six virtual ones that stand for them. */
function loadTwists(kernel: KernelBuilder, part: LegPart): { twists: Matrix; motions?: Matrix } {
  const jacobian = part.posture.jacobian(kernel);
  const twists = movingJoints(part).map((joint) => column(jacobian, joint));
  return part.posture.group.isLong && twists.length > 6 ? virtualJoints(transpose(twists)) : { twists };
}

/** The twist that a unit of an unknown gives the leg's end frame: none, unless it moves the leg's parent. */
function carriedTwist(kernel: KernelBuilder, { leg: { parent } }: LegPart, unknown: Unknown): Vector {
  if (legOf(unknown) !== parent) return range(6).fill(0);
  const [own, start] = [
    loadFrame(kernel, LEG.frame, 'end'),
    loadFrame(kernel, ofLeg(parent, LEG.frame), 'start'),
  ];
  const unit = identity(6)[unknown % 6];
  return [
    ...plus(unit.slice(0, 3), cross(unit.slice(3), minus(own.position, start.position))),
    ...unit.slice(3),
  ];
}

function eliminate(kernel: KernelBuilder, part: LegPart, { leg, taken, left }: Elimination) {
  const { residual, tangent } = part.rows.load(kernel);
  const coupled = merged(...taken.map(({ unknowns }) => unknowns));
  const effectOf = (twist: Vector, unknown?: Unknown): Effect => {
    const rows = apply(tangent, twist);
    const isFollowed = unknown !== undefined && legOf(unknown) === part.leg.leader;
    return {
      // The rows depend on the relative pose alone, so the leader's twist acts as minus the follower's.
      rows:
        isFollowed && part.rows.followed.includes(unknown % 6)
          ? minus(rows, column(tangent, unknown % 6))
          : rows,
      coupled: coupled.map((other) => (legOf(other) === leg ? twist[other % 6] : +(other === unknown))),
    };
  };
  const { twists, motions } = loadTwists(kernel, part);
  const joints = twists.map((twist) => effectOf(twist));
  const remaining = (left?.unknowns ?? []).map((unknown) =>
    effectOf(carriedTwist(kernel, part, unknown), unknown),
  );
  const coupling = loadSum(kernel, taken, coupled);
  return { motions, ...eliminateLeg(residual, coupling, joints, remaining, loadDamping(kernel)) };
}

const loadUnknowns = (kernel: KernelBuilder, unknowns: Unknown[]): Expr[] =>
  unknowns.map((unknown) => kernel.load(ofLeg(legOf(unknown), LEG.stepTwist), unknown % 6));

/** Stores the joints' step, and the components of the end frame's twist that other legs depend on. */
function storeStep(
  kernel: KernelBuilder,
  part: LegPart,
  { leg, taken }: Elimination,
  solved: Vector,
  motions?: Matrix,
) {
  const moving = movingJoints(part);
  const moves = motions
    ? ofRealJoints(
        motions,
        solved.map((entry) => [entry]),
      ).flat()
    : solved;
  const step = part.leg.joints.map((_, joint) => moves[moving.indexOf(joint)] ?? 0);
  kernel.storeAll(LEG.dq, step);
  if (step.length > 0) kernel.describe(LEG.dq, 'the change of each joint', numbered('q', step.length));
  const needed = merged(...taken.map(({ unknowns }) => unknowns)).filter((unknown) => legOf(unknown) === leg);
  if (needed.length === 0) return;
  const carriers = part.leg.parent === undefined ? [] : twistOf(part.leg.parent);
  const carried = transpose(carriers.map((unknown) => carriedTwist(kernel, part, unknown)));
  const own = apply(part.posture.jacobian(kernel), step);
  const twist = carriers.length > 0 ? plus(own, apply(carried, loadUnknowns(kernel, carriers))) : own;
  for (const unknown of needed) kernel.store(LEG.stepTwist, unknown % 6, twist[unknown % 6]);
  kernel.describe(LEG.stepTwist, "the step's twist, as far as other legs depend on it", TWIST_ENTRIES);
}

/** The kernel that eliminates a leg and, unless that solves it outright, the one that finishes it. */
function legKernels(cache: KernelCache, part: LegPart, turn: Elimination): Call[] {
  const { leg, taken, left } = turn;
  const heading = (stem: string, summary: string) => headingOf(part.posture.group, stem + part.name, summary);
  if (!left) {
    const summary = `The damped step of a leg${taken.length > 0 ? ' that leads the others' : ''}.`;
    const { kernel } = cache.define(heading('solve', summary), (k) => {
      const { eliminated, motions } = eliminate(k, part, turn);
      storeStep(k, part, turn, legStep(eliminated, []), motions);
    });
    return [{ kernel, leg }];
  }
  const summary = "Factors a leg's block, and adds what it costs to move the legs that it depends on.";
  const first = cache.define(heading('eliminate', summary), (k) => {
    const { eliminated, coupling, motions = [] } = eliminate(k, part, turn);
    const total = plus(loadCoupling(k, left), [...coupling.curvature.flat(), ...coupling.slope]);
    total.forEach((entry, i) => k.store(ROBOT.coupling, left.start + i, entry));
    k.describe(
      ROBOT.coupling,
      `a quadratic cost of ${left.unknowns.length} twist components: a triangle, then a slope`,
    );
    const { lower, own, follow } = eliminated;
    const stored = k.stash(LEG.scratch, [lower, own, follow, motions].flat(2));
    if (own.length > 0) k.describe(LEG.scratch, 'the factors, for the substitution');
    return { stored, count: own.length };
  });
  const second = cache.define(heading('substitute', "A leg's step, given those that it depends on."), (k) => {
    const { stored, count } = first.result;
    const entries = k.recall(stored, numbered('factor', stored.length));
    const [lower, own] = [takeRows(entries, range(count)), entries.splice(0, count)];
    const follow = takeRows(entries, range(count).fill(left.unknowns.length));
    const solved = legStep({ lower, own, follow }, loadUnknowns(k, left.unknowns));
    storeStep(k, part, turn, solved, entries.length > 0 ? inRows(entries, 6) : undefined);
  });
  return [first, second].map(({ kernel }) => ({ kernel, leg }));
}

/** Fills every leg's `dq`, from rows that have just been measured. */
export function stepCalls(cache: KernelCache, parts: readonly LegPart[]): Call[] {
  const { eliminations, size } = orderEliminations(parts);
  const calls = eliminations.map((turn) => legKernels(cache, parts[turn.leg], turn));
  const heading = {
    name: `clearCoupling${size}`,
    module: 'rows',
    summary: 'Starts the sums of the couplings.',
  };
  const clear = cache.define(heading, (k) => {
    k.storeAll(ROBOT.coupling, range(size).fill(0));
    k.describe(ROBOT.coupling, `${size} zeros`);
  });
  const finishing = calls.flatMap((own) => own.slice(1)).reverse();
  return [{ kernel: clear.kernel }, ...calls.map(([first]) => first), ...finishing].filter(
    ({ kernel }) => kernel.stores.length > 0,
  );
}
