// What is known of a package in words and tables, as opposed to formulas.

import type { Notation } from '../symbolic/worksheet.js';

/** Words, a count, or a formula. */
export type FactValue = string | number | Notation;

export interface FactTable {
  columns: string[];
  /** Columns of numbers are aligned to the right. */
  rows: FactValue[][];
}

export interface Topic {
  title: string;
  notes: string[];
  table?: FactTable;
}

export interface FactSheet {
  title: string;
  /** For people. */
  topics: Topic[];
  /** The same for programs, in metres and radians. */
  data: Record<string, unknown>;
}

export const isNumeric = ({ rows }: FactTable, column: number): boolean =>
  rows.some((row) => typeof row[column] === 'number');

export const factText = (entry: FactValue): string =>
  typeof entry === 'object' ? entry.text : String(entry);
