// Runs jobs on worker threads, or with one thread in this one.
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { InputError } from '../../support/input-error.js';
import { packagePath } from '../../support/root.js';
import { range } from '../../symbolic/matrix.js';
import type { Study } from '../study/types.js';
import { createJobs, type Input, type JobName, type Jobs, type Output, runJob } from './jobs.js';
import type { Reply } from './worker.js';

export class Pool {
  private readonly jobs: Jobs;
  private workers?: Piscina;

  constructor(
    private readonly study: Study,
    private readonly threads: number,
  ) {
    this.jobs = createJobs(study);
  }

  /** The outputs in the order of the inputs. `onOutput` gets each as soon as it is there. */
  async map<Name extends JobName>(
    name: Name,
    inputs: Input<Name>[],
    onOutput: (output: Output<Name>, index: number) => void,
  ): Promise<Output<Name>[]> {
    const outputs: Output<Name>[] = [];
    let next = 0;
    const lane = async () => {
      while (next < inputs.length) {
        const index = next++;
        outputs[index] = await this.run(name, inputs[index]);
        onOutput(outputs[index], index);
      }
    };
    await Promise.all(range(Math.min(this.threads, inputs.length)).map(lane));
    return outputs;
  }

  async close(): Promise<void> {
    await this.workers?.destroy();
  }

  private async run<Name extends JobName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    if (this.threads === 1) return runJob(this.jobs, name, input);
    this.workers ??= new Piscina({
      // Threads load no TypeScript, so they run the build even when the sources started them.
      filename: pathToFileURL(packagePath('dist/generator/synthesis/run/worker.js')).href,
      workerData: this.study,
      minThreads: 0,
      maxThreads: this.threads,
      idleTimeout: 60_000,
    });
    const reply: Reply = await this.workers.run({ name, input });
    if ('reason' in reply) throw new InputError(reply.reason, reply.place);
    return reply.output as Output<Name>;
  }
}
