// A whole run: screen the structures, search each candidate, and write the front.
import { InputError } from '../../support/input-error.js';
import { counted, listed } from '../../support/wording.js';
import { range } from '../../symbolic/matrix.js';
import { frontOf, spreadOut } from '../dimensions/pareto.js';
import { scoresIn, type SearchResult } from '../dimensions/search.js';
import { designId, resultFiles, resultPaths } from '../output/files.js';
import type { Results } from '../output/results.js';
import type { Screening } from '../structure/screen.js';
import type { Study } from '../study/types.js';
import { screenStructures, sourcesOf, type StartStage, unitsOf, type WorkUnit } from './candidates.js';
import { Pool } from './pool.js';
import { ResultsFolder } from './results-folder.js';
import { Store } from './store.js';

export interface RunOptions {
  threads: number;
  /** Default: silent. */
  stage?: StartStage;
}

export interface SynthesisOptions extends RunOptions {
  folder: string;
  /** Do only every `count`th unit, from the `number`th (from 1), and write no front. */
  shard?: { number: number; count: number };
  /** Do no unit, and fail if any is missing. */
  merge?: boolean;
  /** Discard the work that the folder holds. */
  restart?: boolean;
}

export interface SynthesisRun {
  /** How many units this run or shard has, and how many of them the folder held already. */
  units: number;
  resumed: number;
  /** Absent for a shard. */
  results?: Results;
}

const silent: StartStage = () => () => undefined;

async function withPool<T>(study: Study, threads: number, work: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = new Pool(study, threads);
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}

export const listStructures = (study: Study, { threads, stage = silent }: RunOptions): Promise<Screening> =>
  withPool(study, threads, (pool) => screenStructures(study, pool, stage));

export function synthesize(study: Study, options: SynthesisOptions): Promise<SynthesisRun> {
  const { folder, shard, merge, stage = silent } = options;
  const [store, output] = [new Store(folder, study), new ResultsFolder(folder)];
  return withPool(study, options.threads, async (pool) => {
    // A file in the way is better found now than after hours.
    output.claim(resultPaths(range(study.search.designs).map(designId)));
    if (options.restart) store.discard();
    const stored = store.read<Screening>('structures');
    if (!stored && merge)
      throw new InputError('there is no work to merge: run the shards first', { file: folder });
    const screening = stored ?? (await screenStructures(study, pool, stage));
    const all = unitsOf(study, sourcesOf(study, screening));
    if (!stored) store.write('structures', screening);

    const units = all.filter((_, i) => !shard || i % shard.count === shard.number - 1);
    const open = units.filter(({ name }) => !store.read(name));
    if (merge && open.length > 0) {
      const missing = `${counted(open.length, 'unit')} of ${units.length} missing (${listed(open.map(({ name }) => name))})`;
      throw new InputError(`${missing}: run their shards again, or leave out --merge to do them here`, {
        file: folder,
      });
    }
    const advance = stage('searches', open.length);
    await pool.map('search', open, (result, i) => {
      store.write(open[i].name, result);
      advance();
    });
    const run = { units: units.length, resumed: units.length - open.length };
    if (shard) return run;

    // Results are always read back, so that they are the same bytes however they came about.
    const searched = units.map((unit) => ({ ...unit, ...(store.read(unit.name) as SearchResult) }));
    const results = await conclude(study, searched, pool, stage);
    output.install(resultFiles(study, results));
    return { ...run, results };
  });
}

async function conclude(
  study: Study,
  units: (WorkUnit & SearchResult)[],
  pool: Pool,
  stage: StartStage,
): Promise<Results> {
  // Designs that would be shown with the same figures count as one.
  const scores = scoresIn(study, 3);
  const feasible = units.flatMap(({ source, front }) => front.map((scored) => ({ source, ...scored })));
  const front = frontOf(
    spreadOut(frontOf(frontOf(feasible, scoresIn(study)), scores), scores, study.search.designs),
    scores,
  );
  const inputs = front.map(({ source, design }, i) => ({ source, design, id: designId(i) }));
  const finished = await pool.map('finish', inputs, stage('designs confirmed', inputs.length));
  return {
    designs: finished.filter((entry) => 'model' in entry),
    faults: finished.flatMap((entry) => ('fault' in entry ? [entry.fault] : [])),
    candidates: [...new Set(units.map(({ source }) => source))].map((source) => {
      const own = units.filter((unit) => unit.source === source);
      const figures = frontOf(
        own.flatMap(({ front }) => front),
        scores,
      ).map((scored) => scored.figures);
      return { name: source.name, figures, obstacle: figures.length > 0 ? undefined : own[0].obstacle };
    }),
  };
}
