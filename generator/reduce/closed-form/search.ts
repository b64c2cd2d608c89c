// Finds an order in which the joints can be solved one at a time.
import { range } from '../../symbolic/matrix.js';
import { amplitude, firmness, hasTwoRoots } from './equations.js';
import { commonNormal, partAcross } from './features.js';
import type { Geometry } from './geometry.js';
import type { Feature, Way } from './loop.js';
import {
  alignment,
  angle,
  distance,
  height,
  meeting,
  postureView,
  shift,
  type Subproblem,
} from './subproblems.js';

export interface Step {
  joint: number;
  subproblem: Subproblem;
  isBranching: boolean;
  /** A typical firmness of its equation. */
  scale: number;
  /** Whether it has one firm root at every posture and for every sample. */
  isAlwaysFirm: boolean;
}

/** An equation whose firmness stays below this does not really depend on its joint. */
const LEAST_FIRMNESS = 1e-7;

interface Costed {
  steps: Step[];
  cost: number;
}

export function findSteps(geometry: Geometry): Step[] | undefined {
  const known = new Map<string, Costed | undefined>([['', { steps: [], cost: 0 }]]);
  const byCost = (a: Costed, b: Costed) => a.cost - b.cost;
  function cheapest(unknown: number[]): Costed | undefined {
    if (known.has(unknown.join())) return known.get(unknown.join());
    const options = unknown.flatMap((joint, i) => {
      const others = [...unknown.slice(i + 1), ...unknown.slice(0, i)];
      return subproblemsOf(geometry, joint, others).flatMap((found) => rate(geometry, joint, found) ?? []);
    });
    // A solved joint only shrinks the groups that must leave something in place, so no step is a dead end.
    // With six joints every order has the same branches; with fewer, a poor order adds false ones.
    options.sort(byCost);
    const isOpen = geometry.types.length < 6 && options[0]?.steps[0].isBranching;
    const tried = isOpen ? options : options.slice(0, 1);
    const plans = tried.flatMap(({ steps, cost }) => {
      const rest = cheapest(unknown.filter((joint) => joint !== steps[0].joint));
      return rest ? [{ steps: [...steps, ...rest.steps], cost: cost + rest.cost }] : [];
    });
    known.set(unknown.join(), plans.sort(byCost)[0]);
    return plans[0];
  }
  return cheapest(range(geometry.types.length))?.steps;
}

/** `others` are the other unknown joints, in the order of the loop from this one on. */
function subproblemsOf(geometry: Geometry, joint: number, others: number[]): Subproblem[] {
  const { types, features } = geometry;
  const type = types[joint];
  const found: Subproblem[] = [];
  const offer = (
    first: Feature | undefined,
    second: Feature | undefined,
    make: (a: Feature, b: Feature) => Subproblem,
  ) => {
    if (first && second) found.push(make(first, second));
  };
  const planeOf = (group: number[], way: Way): Feature | undefined => {
    if (geometry.turns(group).length > 0) return geometry.fixedPlane(group);
    if (group.length === 2) return commonNormal(group[0], features[group[1]].axis);
    return group.length === 1 && type === 'P' ? partAcross(group[0], features[joint].axis, way) : undefined;
  };

  const keptByAll =
    type === 'R'
      ? [geometry.turns(others).length > 0 ? geometry.fixedAxis(others) : features[joint].spoke]
      : [others.length > 0 ? planeOf(others, 1) : features[joint].origin];
  for (const feature of [...keptByAll, geometry.fixedPoint(others)]) {
    if (feature) found.push(type === 'R' ? alignment(feature) : shift(feature));
  }
  for (let split = 1; split < others.length; split++) {
    const [ahead, behind] = [others.slice(0, split), others.slice(split)];
    const [pointAhead, pointBehind] = [geometry.fixedPoint(ahead), geometry.fixedPoint(behind)];
    if (type === 'R') offer(geometry.fixedAxis(ahead), geometry.fixedAxis(behind), angle);
    offer(pointAhead, planeOf(behind, -1), (a, b) => height(type, a, b));
    offer(planeOf(ahead, 1), pointBehind, (a, b) => height(type, a, b));
    offer(pointAhead, pointBehind, (a, b) => distance(type, a, b));
  }
  const [next, previous] = [others[0], others[others.length - 1]];
  if (type === 'R' && types[next] === 'P' && types[previous] === 'P') {
    const point = geometry.fixedPoint(others.slice(1, -1));
    if (point) found.push(meeting(point, features[next].axis, features[previous].axis));
  }
  return found;
}

function rate(geometry: Geometry, joint: number, subproblem: Subproblem): Costed | undefined {
  const unit = geometry.size ** subproblem.dimension;
  const equations = geometry.probes.map((probes) =>
    probes.map((probe) => subproblem.equation(postureView(probe, joint))),
  );
  const isFirm = (sample: (typeof equations)[number]) =>
    sample.some((equation) => Math.abs(firmness(equation) as number) > LEAST_FIRMNESS * unit);
  if (!equations.every(isFirm)) return undefined;

  const amplitudes = equations.map((sample) => sample.map((equation) => amplitude(equation) as number));
  const scale = Math.max(...amplitudes[0]);
  const areAlike = (values: number[]) => values.every((value) => Math.abs(value - scale) <= 1e-9 * scale);
  const [isBranching, isSteady] = [hasTwoRoots(equations[0][0]), areAlike(amplitudes[0])];
  const isAlwaysFirm = !isBranching && amplitudes.every(areAlike);
  // Five-joint legs mostly work with their first and last axes parallel, where directions tell too little.
  const isFrail =
    geometry.types.length === 5 &&
    geometry.types[joint] === 'R' &&
    subproblem.dimension === 0 &&
    (isBranching || !isSteady);
  return {
    steps: [{ joint, subproblem, isBranching, scale, isAlwaysFirm }],
    cost: 64 * +isFrail + 8 * +isBranching + +!isSteady,
  };
}
