// The entry point of a worker thread.
import { workerData } from 'piscina';
import { InputError, type Place } from '../../support/input-error.js';
import type { Study } from '../study/types.js';
import { createJobs, type Input, type JobName, runJob } from './jobs.js';

/** An error loses its class on the way between threads, so the user's faults travel as data. */
export type Reply = { output: unknown } | { reason: string; place: Place };

const jobs = createJobs(workerData as Study);

export default function work({ name, input }: { name: JobName; input: Input<JobName> }): Reply {
  try {
    return { output: runJob(jobs, name, input) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { reason, file, line, column } = error;
    return { reason, place: { file, line, column } };
  }
}
