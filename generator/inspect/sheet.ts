// A derivation, written down: what every format and the report print from.
import type { MathNode } from 'mathjs';
import { type Expr, isNode } from '../symbolic/graph.js';
import type { Matrix, Vector } from '../symbolic/matrix.js';
import { type Definition, type Notation, unsigned, type Worksheet } from '../symbolic/worksheet.js';
import { entryOf } from './notation.js';

/** Each stage holds those before it. */
export const STAGES = ['fk', 'residual', 'factors', 'gradient'] as const;
export type Stage = (typeof STAGES)[number];

export interface Heading {
  name: Notation;
  meaning: string;
  /** How it follows from other quantities. */
  formula?: Notation;
  /** The labels of its rows and columns. */
  rows?: string[];
  columns?: string[];
  /** Whether to show its sparsity, and whether that is all: a result only gathers entries that came before. */
  sparsity?: 'too' | 'only';
}

export interface Cell {
  /** A number or a name if it has one. */
  short: MathNode;
  /** In terms of earlier names. */
  full: MathNode;
  isZero: boolean;
}

export interface Quantity extends Heading {
  /** A vector has one column. */
  cells: Cell[][];
  isVector: boolean;
  /** All names that it brings in, in order, and those among them that are not its entries. */
  definitions: Definition[];
  helpers: Definition[];
}

export interface Section {
  title: string;
  stage: Stage;
  /** Counted from 0. */
  leg?: number;
  notes: string[];
  quantities: Quantity[];
}

export interface Sheet {
  model: string;
  task: string;
  stage: Stage;
  joints: { symbol: string; name: string }[];
  parameters: { symbol: string; name: string; value: number }[];
  sections: Section[];
  texOf(name: string): string;
}

export interface Draft extends Heading {
  /** Named values to put before it. */
  terms?: [Notation, Expr][];
  /** By default each entry that has no name gets one. `long` spares the short ones; `all` renames other entries. */
  naming?: 'long' | 'all';
}

export class QuantityWriter {
  private readonly entries = new Set<Expr>();

  constructor(private readonly worksheet: Worksheet) {}

  matrix(draft: Draft, entries: Matrix): Quantity {
    const between = entries.length > 9 || entries[0]?.length > 9 ? '_' : '';
    return this.write(draft, entries, false, (i, j) => `${i + 1}${between}${j + 1}`);
  }

  vector(draft: Draft, entries: Vector): Quantity {
    const letters = draft.rows?.every((label) => label.length === 1) ? draft.rows : undefined;
    const column = entries.map((entry) => [entry]);
    return this.write(draft, column, true, (i) => letters?.[i] ?? `${i + 1}`);
  }

  private deservesName(value: Expr, naming: Draft['naming']): boolean {
    if (!isNode(value)) return false;
    if (this.worksheet.isKnown(value)) return naming === 'all' && this.entries.has(unsigned(value));
    return naming !== 'long' || this.worksheet.sizeOf(value) > 2;
  }

  private write(
    { terms = [], naming, ...heading }: Draft,
    entries: Matrix,
    isVector: boolean,
    placeOf: (row: number, column: number) => string,
  ): Quantity {
    const { worksheet } = this;
    for (const [name, value] of terms)
      if (isNode(value) && !worksheet.isKnown(value)) worksheet.define(name, value);
    const name =
      heading.sparsity === 'only' ? heading.name : { ...heading.name, text: worksheet.claim(heading.name) };
    const own = new Set<Definition>();
    // All are expressed before any is named, so that no entry is given in terms of its neighbours.
    const written = entries.map((row) => row.map((value) => worksheet.express(value)));
    const wanted = entries.map((row) => row.map((value) => this.deservesName(value, naming)));
    const cells = entries.map((row, i) =>
      row.map((value, j): Cell => {
        const full = written[i][j];
        if (!isNode(value) || !wanted[i][j]) return { short: full, full, isZero: value === 0 };
        own.add(worksheet.define(entryOf(name, placeOf(i, j)), value, full));
        this.entries.add(unsigned(value));
        return { short: worksheet.express(value), full, isZero: false };
      }),
    );
    const definitions = worksheet.takeDefinitions();
    const helpers = definitions.filter((definition) => !own.has(definition));
    return { ...heading, name, cells, isVector, definitions, helpers };
  }
}

export const nonzerosOf = ({ cells }: Quantity): number =>
  cells.flat().filter(({ isZero }) => !isZero).length;

export const shapeOf = ({ cells, isVector }: Quantity): number[] =>
  isVector ? [cells.length] : [cells.length, cells[0]?.length ?? 0];

/** Such as `3x9, 7 of 27 nonzero`. */
export function sizeText(quantity: Quantity): string {
  const shape = shapeOf(quantity).join('x');
  const count = `${nonzerosOf(quantity)} of ${quantity.cells.flat().length} nonzero`;
  return quantity.isVector ? `${shape}x1` : quantity.sparsity ? `${shape}, ${count}` : shape;
}
