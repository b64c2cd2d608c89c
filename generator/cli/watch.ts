// Polls instead of listening: that also sees saves by rename, files that do not exist yet, and network drives.
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 150;

function stateOf(files: readonly string[]): string {
  const states = files.map((file) => {
    try {
      const { ino, size, mtimeMs, ctimeMs } = statSync(file);
      return [ino, size, mtimeMs, ctimeMs];
    } catch {
      return 'absent';
    }
  });
  return JSON.stringify(states);
}

export interface Watched {
  /** Asked before each run, since an edit may change the answer. */
  files(): string[];
  run(): Promise<void>;
}

/** Runs each job now and whenever one of its files changes, also during a run. Never returns. */
export async function watch(jobs: readonly Watched[], onIdle: () => void): Promise<never> {
  const seen = new Map<Watched, { files: string[]; state: string }>();
  for (;;) {
    const due = jobs.filter((job) => seen.get(job)?.state !== stateOf(seen.get(job)?.files ?? []));
    // The pause also lets an editor finish its save.
    await sleep(POLL_MS);
    for (const job of due) {
      const files = job.files();
      seen.set(job, { files, state: stateOf(files) });
      await job.run();
    }
    if (due.length > 0) onIdle();
  }
}
