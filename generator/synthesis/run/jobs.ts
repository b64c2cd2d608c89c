// The work that threads do. A job's result depends on the study and its own input, and on nothing else.
import { baselineCondition } from '../dimensions/baseline.js';
import { modelCandidate, structureCandidate } from '../dimensions/candidate.js';
import { type Design, Evaluator } from '../dimensions/evaluate.js';
import { searchDimensions } from '../dimensions/search.js';
import { finishDesign } from '../output/design.js';
import type { LegStructure } from '../structure/chains.js';
import { type Found, screenChain } from '../structure/screen.js';
import type { Enumeration, Study } from '../study/types.js';

/** A candidate: a structure that was found, or an index into the study's models. */
export interface CandidateSource {
  /** Unique in the study. */
  name: string;
  origin: Found | number;
}

export function createJobs(study: Study) {
  const enumeration = study.enumeration as Enumeration;
  let last: Evaluator | undefined;
  // A candidate's jobs come one after another, so it is mostly compiled once.
  const evaluatorOf = ({ name, origin }: CandidateSource): Evaluator => {
    if (last?.candidate.name === name) return last;
    const candidate =
      typeof origin === 'number'
        ? modelCandidate(study, study.models[origin])
        : structureCandidate(study, enumeration, origin);
    return (last = new Evaluator(study, { ...candidate, name }));
  };
  return {
    screen: (chain: LegStructure) => screenChain(chain, enumeration),
    search: ({ source, seed }: { source: CandidateSource; seed: number }) =>
      searchDimensions(evaluatorOf(source), seed),
    finish({ source, design, id }: { source: CandidateSource; design: Design; id: string }) {
      const finished = finishDesign(evaluatorOf(source), design, id);
      if ('fault' in finished || !study.baseline) return finished;
      return { ...finished, baseline: baselineCondition(study, study.baseline, finished.figures.legLength) };
    },
  };
}

export type Jobs = ReturnType<typeof createJobs>;
export type JobName = keyof Jobs;
export type Input<Name extends JobName> = Parameters<Jobs[Name]>[0];
export type Output<Name extends JobName> = ReturnType<Jobs[Name]>;

export const runJob = <Name extends JobName>(jobs: Jobs, name: Name, input: Input<Name>): Output<Name> =>
  (jobs[name] as (input: Input<Name>) => Output<Name>)(input);
