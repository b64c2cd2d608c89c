// Ranking by several objectives at once. Scores are positive, and less is better.
import { best, minus, norm } from '../../numeric/linear.js';
import { range } from '../../symbolic/matrix.js';

export type Scores<T> = (item: T) => number[];

const dominates = (a: number[], b: number[]): boolean =>
  a.every((score, k) => score <= b[k]) && a.some((score, k) => score < b[k]);

/** The items that no other beats, best first in the first score. Of items that tie in all scores, the first. */
export function frontOf<T>(items: T[], scoresOf: Scores<T>): T[] {
  const byScores = (a: number[], b: number[]) => minus(a, b).find((difference) => difference !== 0) ?? 0;
  const sorted = items
    .map((item) => ({ item, scores: scoresOf(item) }))
    .sort((a, b) => byScores(a.scores, b.scores));
  const front: typeof sorted = [];
  for (const entry of sorted) {
    const isBeaten = ({ scores }: typeof entry) =>
      dominates(scores, entry.scores) || !byScores(scores, entry.scores);
    if (!front.some(isBeaten)) front.push(entry);
  }
  return front.map(({ item }) => item);
}

/** The items in the order in which they add most to a front: the best in each score, then the most remote. */
export function spreadOut<T>(items: T[], scoresOf: Scores<T>, count = items.length): T[] {
  if (items.length === 0) return [];
  // Ratios matter, so that a few very poor values do not take all the room.
  const logs = items.map((item) => scoresOf(item).map((score) => Math.log(Math.max(score, 1e-300))));
  const columns = logs[0].map((_, k) => logs.map((point) => point[k]));
  const spans = columns.map(
    (column) => column.reduce((a, b) => Math.max(a, b)) - column.reduce((a, b) => Math.min(a, b)),
  );
  const points = logs.map((point) => point.map((value, k) => value / (spans[k] || 1)));
  const indices = range(items.length);
  const leaders = [...new Set(columns.map((column) => best(indices, (i) => -column[i])))];
  const distances = indices.map(() => Infinity);
  return range(Math.min(count, items.length)).map((turn) => {
    const next = leaders[turn] ?? best(indices, (i) => distances[i]);
    for (const i of indices) distances[i] = Math.min(distances[i], norm(minus(points[i], points[next])));
    distances[next] = -1;
    return items[next];
  });
}

/** The `count` best, front after front, as in NSGA-II (Deb and others 2002). */
export function survivors<T>(items: T[], scoresOf: Scores<T>, count: number): T[] {
  const kept: T[] = [];
  for (let rest = items; rest.length > 0 && kept.length < count;) {
    const front = new Set(frontOf(rest, scoresOf));
    kept.push(...spreadOut([...front], scoresOf, count - kept.length));
    rest = rest.filter((item) => !front.has(item));
  }
  return kept;
}
