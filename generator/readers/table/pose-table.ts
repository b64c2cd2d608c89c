// A table of poses, as a stream of rows.
import { createReadStream } from 'node:fs';
import { poseFromQuaternion, poseFromRpy } from '../../../templates/shipping/poses.js';
import { withLockedPhiZ } from '../../kinematics/placement.js';
import { InputError } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { UNSIGNED_NUMBER } from '../text/characters.js';
import { decodeStream } from '../text/read.js';
import { UNIT_SIZE } from '../units.js';
import { CellError, cellText, DecimalMarks } from './numbers.js';
import {
  type Column,
  findPoseColumns,
  POSE_TABLE,
  type PoseColumns,
  type PoseTableOptions,
  unitSize,
} from './pose-columns.js';
import { type Header, Table, type TableRow } from './table.js';

/** A pose is x, y, z, phiX, phiY, phiZ in metres and radians. An error's message has the file and the line. */
export type PoseRow =
  { line: number; pose: number[]; extra?: Record<string, number> } | { line: number; error: InputError };

export type TableSource = string | AsyncIterable<Uint8Array | string>;

/**
 * Reads a file or a stream of bytes in constant memory, and delivers each row as soon as its line is complete.
 * A bad row is delivered as an error, and the rest go on. A bad header or an unreadable file throws.
 */
export async function* readPoseTable(
  source: TableSource,
  options: PoseTableOptions = {},
): AsyncGenerator<PoseRow, void> {
  const file = typeof source === 'string' ? source : options.file;
  const table = new Table(POSE_TABLE, file);
  const open = () => (typeof source === 'string' ? createReadStream(source) : source);
  let reader: PoseReader | undefined;
  for await (const { text, last } of decodeStream(open, options.encoding, file)) {
    const rows = table.write(text, last);
    if (rows.length === 0 && !last) continue;
    reader ??= new PoseReader(table, table.header as Header, options);
    for (const row of rows) {
      const { line } = row;
      yield 'fault' in row ? { line, error: new InputError(row.fault, { file, line }) } : reader.read(row);
    }
  }
}

const WITH_UNIT = new RegExp(`^([-+]?) ?(${UNSIGNED_NUMBER}) ?([\\p{L}°˚]*)$`, 'u');

/** How far from 1 the length of a quaternion may be: enough for two decimals. */
const QUATERNION_SLACK = 0.02;

class PoseReader {
  private readonly columns: PoseColumns;
  private readonly used: Column[];
  private readonly marks: DecimalMarks;
  /** For each dimension, the last unit other than metres or radians that a cell gave. */
  private readonly cellUnits = new Map<Column['dimension'], string>();
  /** The cell being read, for the place of a fault. */
  private cell = 0;

  constructor(
    private readonly table: Table,
    private readonly header: Header,
    private readonly options: PoseTableOptions,
  ) {
    this.columns = findPoseColumns(table, header, options);
    this.used = [...this.columns.pose, ...this.columns.extra].filter(({ cell }) => cell >= 0);
    this.marks = new DecimalMarks(header.delimiter, options.decimal);
  }

  read(row: TableRow): PoseRow {
    const { line, cells } = row;
    try {
      this.survey(cells);
      const pose = this.toPose(
        this.columns.pose.map(
          (column, i) => (column.cell < 0 ? this.options.defaultPose?.[i] : this.number(cells, column)) ?? 0,
        ),
      );
      if (this.columns.extra.length === 0) return { line, pose };
      const entries = this.columns.extra.map((column) => [column.name, this.number(cells, column)] as const);
      const given = entries.filter((entry): entry is [string, number] => entry[1] !== undefined);
      return { line, pose, extra: Object.fromEntries(given) };
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      return { line, error: new InputError(error.message, this.table.place(row, this.cell)) };
    }
  }

  /** Looks at the whole row first: one cell's decimal mark or unit bears on the others. */
  private survey(cells: string[]): void {
    const { headings, delimiter } = this.header;
    if (
      cells.length < headings.length &&
      (delimiter === ' ' || this.used.some(({ cell }) => cell >= cells.length))
    ) {
      this.cell = cells.length;
      throw new CellError(`the row has ${cells.length} cells, but the header has ${headings.length}`);
    }
    for (const { cell, dimension, size } of this.used) {
      if (this.marks.isPlain(cells[cell])) continue;
      this.marks.observe(cells[cell], /\d$/.test(cells[cell]) ? (size ?? 1) : UNIT_SIZE.mm);
      if (size !== undefined || dimension === 'any') continue;
      const unit = /[\p{L}°˚]{1,12}$/u.exec(cells[cell].slice(-20))?.[0];
      if (unit && (unitSize(unit, dimension) ?? 1) !== 1) this.cellUnits.set(dimension, unit);
    }
  }

  private number(cells: string[], column: Column): number | undefined {
    if (column.cell < 0) return undefined;
    const cell = cells[(this.cell = column.cell)];
    if (cell === '' && column.optional) return undefined;
    if (cell === '') throw new CellError(`${column.name} is empty`);
    const plain = this.marks.plainValue(cell);
    const value = plain === undefined ? this.written(cell, column) : this.bare(plain, column);
    if (!Number.isFinite(value)) throw new CellError(`${column.name} is too large`);
    return value;
  }

  private written(cell: string, column: Column): number {
    const text = cellText(cell);
    const word = /[\p{L}°˚]*$/u.exec(text.slice(-20))?.[0];
    const size = word ? unitSize(word, column.dimension) : undefined;
    const match = WITH_UNIT.exec(this.marks.normalise(text, size ?? column.size ?? 1));
    if (!match) throw new CellError(`${column.name} must be a number, not ${quote(cell)}`);
    const value = Number(match[1] + match[2]);
    if (!word) return this.bare(value, column);
    if (size === undefined) throw new CellError(`${quote(word)} is not a unit for ${column.name}`);
    return value * size;
  }

  private bare(value: number, { name, size, dimension }: Column): number {
    if (size !== undefined) return value * size;
    const rival = value === 0 ? undefined : this.cellUnits.get(dimension);
    if (rival)
      throw new CellError(
        `${name} has no unit, but other cells are in ${rival}: give the unit in the header`,
      );
    // A continuous phiZ may run over several turns, but then hardly in round numbers.
    if (dimension === 'angle' && Math.abs(value) > 6.3 && (name !== 'phiZ' || Number.isInteger(value * 2))) {
      const advice = `pass --deg, or write "${name} [deg]" or "${name} [rad]" in the header`;
      throw new CellError(
        `${name} is ${value} with no unit, which is more than a turn in radians: ${advice}`,
      );
    }
    return value;
  }

  private toPose(values: number[]): number[] {
    const { orientation, pose } = this.columns;
    if (orientation === 'angles') return values;
    const [x, y, z, a, b, c, d] = values;
    if (orientation === 'rollPitchYaw') return withLockedPhiZ(poseFromRpy([x, y, z], [a, b, c]) as number[]);
    const length = Math.sqrt(a * a + b * b + c * c + d * d);
    if (Math.abs(length - 1) <= QUATERNION_SLACK)
      return withLockedPhiZ(poseFromQuaternion([x, y, z], { w: a, x: b, y: c, z: d }) as number[]);
    this.cell = pose[3].cell;
    throw new CellError(`the quaternion has the length ${Number(length.toPrecision(4))}, not 1`);
  }
}
