// A study's candidates, and its searches of them.
import { hashOf } from '../../support/atomic-files.js';
import { InputError } from '../../support/input-error.js';
import { range } from '../../symbolic/matrix.js';
import type { Screening } from '../structure/screen.js';
import { selectChains } from '../structure/select.js';
import type { Study } from '../study/types.js';
import type { CandidateSource } from './jobs.js';
import type { Pool } from './pool.js';

/** Starts a stage of `total` jobs, and returns what to call when one of them is done. */
export type StartStage = (noun: string, total: number) => () => void;

export async function screenStructures(
  { enumeration }: Study,
  pool: Pool,
  stage: StartStage,
): Promise<Screening> {
  if (!enumeration) return { found: [], rejected: [] };
  const chains = selectChains(enumeration, enumeration.legs);
  const screenings = await pool.map('screen', chains, stage('leg chains screened', chains.length));
  return {
    found: screenings.flatMap(({ found }) => found),
    rejected: screenings.flatMap(({ rejected }) => rejected),
  };
}

export function sourcesOf(study: Study, { found }: Screening): CandidateSource[] {
  const taken = new Set<string>();
  const source = (wanted: string, origin: CandidateSource['origin']): CandidateSource => {
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} (${copy})`;
    taken.add(name);
    return { name, origin };
  };
  const sources = [
    ...found.map((entry) => source(entry.structure.name, entry)),
    ...study.models.map(({ mechanism }, index) => source(mechanism.name, index)),
  ];
  if (sources.length > 0) return sources;
  const advice = 'allow more under "legs", "actuated", "base" or "platform"';
  throw new InputError(`no structure for ${study.task} is left by the study's "enumerate": ${advice}`);
}

export interface WorkUnit {
  /** Of its file. */
  name: string;
  source: CandidateSource;
  seed: number;
}

/** A unit's seed comes from its candidate's name, so that other candidates can come and go without changing it. */
export function unitsOf({ search }: Study, sources: CandidateSource[]): WorkUnit[] {
  return sources.flatMap((source, i) =>
    range(search.runs).map((run) => ({
      name: `unit-${i * search.runs + run + 1}`,
      source,
      seed: parseInt(hashOf(`${search.seed} ${run} ${source.name}`).slice(0, 8), 16),
    })),
  );
}
