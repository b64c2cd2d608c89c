// A table of poses in blocks, which cross between threads cheaply.
import type { PoseTableOptions } from '../../readers/table/pose-columns.js';
import { readPoseTable } from '../../readers/table/pose-table.js';
import { withPlace } from '../../support/input-error.js';

export interface Block {
  /** Each row's line in the file. */
  lines: number[];
  /** Six numbers for each row. Those of a malformed row are NaN. */
  poses: Float64Array;
  /** The malformed rows' messages, by their lines. */
  faults: Map<number, string>;
}

/** Blocks this small die young, so that a long table does not make the heap grow. */
const MOST_ROWS = 128;

export interface Excerpt {
  /** Rows up to this line are dropped. */
  skip: number;
  /** What the later lines' numbers lack. */
  offset: number;
}

/** Every row is handed on before more input is awaited, so a pipe gets each answer at once. */
export async function readBlocks(
  source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: PoseTableOptions,
  consume: (block: Block) => Promise<void> | void,
  { skip, offset }: Excerpt = { skip: 0, offset: 0 },
): Promise<void> {
  const empty = (): Block => ({ lines: [], poses: new Float64Array(6 * MOST_ROWS), faults: new Map() });
  let block = empty();
  async function flush(): Promise<void> {
    if (block.lines.length === 0) return;
    const full = { ...block, poses: block.poses.subarray(0, 6 * block.lines.length) };
    block = empty();
    await consume(full);
  }
  async function* flushing() {
    for await (const bytes of source) {
      yield bytes;
      await flush();
    }
  }
  for await (const row of readPoseTable(flushing(), options)) {
    if (row.line <= skip) continue;
    const line = row.line + offset;
    const at = 6 * block.lines.length;
    for (let i = 0; i < 6; i++) block.poses[at + i] = 'pose' in row ? row.pose[i] : NaN;
    if ('error' in row) {
      const { reason, file, column } = row.error;
      block.faults.set(line, withPlace(reason, { file, line, column }));
    }
    if (block.lines.push(line) === MOST_ROWS) await flush();
  }
  await flush();
}
