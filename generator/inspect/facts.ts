// What is known of a package in words and tables, as opposed to formulas.

import type { Notation } from '../symbolic/worksheet.js';

/** Words, a count, or a formula. */
export type Entry = string | number | Notation;

export interface Table {
  columns: string[];
  /** Columns of numbers are aligned to the right. */
  rows: Entry[][];
}

export interface Topic {
  title: string;
  notes: string[];
  table?: Table;
}

export interface Facts {
  title: string;
  /** For people. */
  topics: Topic[];
  /** The same for programs, in metres and radians. */
  data: Record<string, unknown>;
}

export const isNumeric = ({ rows }: Table, column: number): boolean =>
  rows.some((row) => typeof row[column] === 'number');

export const entryText = (entry: Entry): string => (typeof entry === 'object' ? entry.text : String(entry));
