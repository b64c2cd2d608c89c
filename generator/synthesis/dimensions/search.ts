// One seeded search of a candidate's dimensions and assembly modes.
import { seededRandom } from '../../numeric/random.js';
import { range } from '../../symbolic/matrix.js';
import type { Figures, Study } from '../study/types.js';
import {
  type Design,
  type Evaluator,
  FINAL,
  isFeasible,
  type Obstacle,
  SEARCHING,
  type Verdict,
} from './evaluate.js';
import { frontOf, survivors } from './pareto.js';
import { Breeder } from './variation.js';

export interface Scored {
  design: Design;
  figures: Figures;
}

export interface SearchResult {
  /** Feasible under the final checks, and not beaten by one another. */
  front: Scored[];
  /** If there are none: what stopped the design that came nearest. */
  obstacle?: Obstacle;
}

/** Rounded, so that no design survives by being better in the last bits of one figure. */
export const scoresIn =
  ({ objectives }: Study, digits = 6) =>
  ({ figures }: { figures: Figures }): number[] =>
    objectives.map((name) => Number(figures[name].toPrecision(digits)));

interface Member {
  design: Design;
  verdict: Verdict;
}

/** Feasible designs rank before all others, and the others by how far they get (Deb 2000). */
export function searchDimensions(evaluator: Evaluator, seed: number): SearchResult {
  const { study, candidate } = evaluator;
  const { population: size, generations } = study.search;
  const random = seededRandom(seed);
  const breeder = new Breeder(evaluator, random);
  const scores = scoresIn(study);
  const member = (design: Design): Member => {
    const failure = evaluator.assemble(design, Math.floor(random(0, 2 ** 31)));
    return { design, verdict: failure ?? evaluator.judge(design, SEARCHING) };
  };
  const ranked = (members: Member[]): Member[] => {
    const feasible = members.flatMap(({ design, verdict }) =>
      isFeasible(verdict) ? [{ design, verdict }] : [],
    );
    const others = members.filter(({ verdict }) => !isFeasible(verdict));
    return [
      ...survivors(feasible, ({ verdict }) => scores(verdict), size),
      ...others.sort((a, b) => a.verdict.violation - b.verdict.violation),
    ].slice(0, size);
  };

  let members = ranked(
    range(size).map((i) => member(i === 0 && !candidate.isEnumerated ? breeder.declared() : breeder.drawn())),
  );
  for (let generation = 0; generation < generations; generation++) {
    const designs = members.map(({ design }) => design);
    // The better of two, since the members are in order.
    const parent = () => designs[Math.floor(Math.min(random(0, size), random(0, size)))];
    // Until a design is feasible, fresh ones keep the search from settling in a hopeless assembly mode.
    const fresh = isFeasible(members[0].verdict) ? 0 : size / 4;
    const children = range(size).map((i) =>
      member(i < fresh ? breeder.drawn() : breeder.child(parent(), designs)),
    );
    members = ranked([...members, ...children]);
  }

  const checked = members.map(({ design, verdict }) => {
    return { design, verdict: verdict.violation < 1 ? evaluator.judge(design, FINAL) : verdict };
  });
  const passed = checked.flatMap(({ design, verdict }) =>
    isFeasible(verdict) ? [{ design, figures: verdict.figures }] : [],
  );
  const [{ verdict: nearest }] = checked;
  return {
    front: frontOf(passed, scores),
    obstacle: passed.length > 0 || isFeasible(nearest) ? undefined : nearest.obstacle,
  };
}
