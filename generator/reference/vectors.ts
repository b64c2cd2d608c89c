// The reference has its own vector algebra, since the derivation is built on that of symbolic/.

export const plus = (a: number[], b: number[]): number[] => a.map((entry, i) => entry + b[i]);
export const minus = (a: number[], b: number[]): number[] => a.map((entry, i) => entry - b[i]);
export const dot = (a: number[], b: number[]): number => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
export const length = (a: number[]): number => Math.hypot(...a);
export const cross = ([x, y, z]: number[], [u, v, w]: number[]): number[] => [
  y * w - z * v,
  z * u - x * w,
  x * v - y * u,
];
export const apply = (rows: number[][], a: number[]): number[] => rows.map((row) => dot(row, a));
