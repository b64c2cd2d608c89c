// Where along a path the redundancy is resolved, and where the robot is checked. A place counts the path's poses from 0.
import { minus, norm, plus, scaled } from '../../numeric/linear.js';
import { range } from '../../symbolic/matrix.js';
import { extentOf } from '../study/path.js';

export function poseAt(path: number[][], place: number): number[] {
  const index = Math.floor(place);
  if (place === index) return path[index];
  return plus(path[index], scaled(place - index, minus(path[index + 1], path[index])));
}

/** About `count` steps of equal length, from 0 to the end. They stop at every pose unless there are more poses. */
export function knotsOf(path: number[][], count: number): number[] {
  const segments = path.length - 1;
  if (segments > count) return range(count + 1).map((i) => Math.round((i * segments) / count));
  // A radian counts as much as the path's extent.
  const radius = extentOf(path) || 1;
  const lengths = range(segments).map((i) =>
    norm(minus(path[i + 1], path[i]).map((change, k) => (k < 3 ? change : change * radius))),
  );
  const total = lengths.reduce((sum, length) => sum + length, 0) || 1;
  const knots = lengths.flatMap((length, i) => {
    const steps = Math.max(1, Math.round((count * length) / total));
    return range(steps).map((step) => i + step / steps);
  });
  return [...knots, segments];
}

/** The places after `from` up to `to`: at least `count` of them, and every pose of the path between. */
export function stationsOf(from: number, to: number, count: number): number[] {
  const poses = Math.max(1, Math.round(to - from));
  const steps = poses * Math.ceil(count / poses);
  return range(steps).map((i) => (i + 1 === steps ? to : from + ((to - from) * (i + 1)) / steps));
}
