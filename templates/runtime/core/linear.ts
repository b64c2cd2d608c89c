// The little linear algebra that cannot be straight-line: it pivots or iterates. Matrices go row by row.

/** `out` (rows x columns) = `a` (rows x inner) times `b` (inner x columns). */
export function multiply(
  a: Float64Array,
  b: Float64Array,
  out: Float64Array,
  rows: number,
  inner: number,
  columns: number,
): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += a[i * inner + k] * b[k * columns + j];
      out[i * columns + j] = sum;
    }
  }
}

export function transpose(a: Float64Array, out: Float64Array, rows: number, columns: number): void {
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) out[j * rows + i] = a[i * columns + j];
}

export function setIdentity(a: Float64Array, size: number, start = 0): void {
  for (let i = 0; i < size * size; i++) a[start + i] = i % (size + 1) ? 0 : 1;
}

/**
 * Gram-Schmidt with pivoting: makes the `count` rows from row `first` on orthonormal, taking the longest of the
 * rows before `end` each time. All later rows up to `rows` lose their parts along them. Lengths count `used` columns.
 */
export function orthonormalise(
  a: Float64Array,
  width: number,
  used: number,
  first: number,
  count: number,
  end: number,
  rows: number,
): void {
  for (let row = first; row < first + count; row++) {
    let longest = 0;
    let pivot = row;
    for (let i = row; i < end; i++) {
      let length = 0;
      for (let j = 0; j < used; j++) length += a[i * width + j] * a[i * width + j];
      if (length > longest) {
        longest = length;
        pivot = i;
      }
    }
    const scale = longest > 0 ? 1 / Math.sqrt(longest) : 0;
    for (let j = 0; j < width; j++) {
      const entry = a[pivot * width + j];
      a[pivot * width + j] = a[row * width + j];
      a[row * width + j] = scale * entry;
    }
    for (let i = row + 1; i < rows; i++) {
      let along = 0;
      for (let j = 0; j < used; j++) along += a[i * width + j] * a[row * width + j];
      for (let j = 0; j < width; j++) a[i * width + j] -= along * a[row * width + j];
    }
  }
}

/**
 * The nullspace of the first `rows` rows, at a known rank: no threshold can find the rank of an overconstrained
 * robot. `a` needs room for `width` more rows, and the basis ends in the `width - rank` rows after row `rows`.
 */
export function findNullspace(a: Float64Array, rows: number, width: number, rank: number): void {
  setIdentity(a, width, rows * width);
  orthonormalise(a, width, width, 0, rank, rows, rows + width);
  orthonormalise(a, width, width, rows, width - rank, rows + width, rows + width);
}

/** Gaussian elimination on the first `rows` columns; the others end as the solution. Returns the determinant's sign. */
export function eliminate(a: Float64Array, rows: number, width: number): number {
  let sign = 1;
  for (let row = 0; row < rows; row++) {
    let pivot = row;
    for (let i = row + 1; i < rows; i++) {
      if (Math.abs(a[i * width + row]) > Math.abs(a[pivot * width + row])) pivot = i;
    }
    const scale = 1 / a[pivot * width + row];
    if (scale < 0 !== (pivot !== row)) sign = -sign;
    for (let j = row; j < width; j++) {
      const entry = a[pivot * width + j];
      a[pivot * width + j] = a[row * width + j];
      a[row * width + j] = scale * entry;
    }
    for (let i = row + 1; i < rows; i++) {
      const along = a[i * width + row];
      for (let j = row + 1; j < width; j++) a[i * width + j] -= along * a[row * width + j];
    }
  }
  // Substituting afterwards leaves a small residual even in a stiff system, which Gauss-Jordan does not.
  for (let j = rows; j < width; j++) {
    for (let row = rows - 2; row >= 0; row--)
      for (let i = row + 1; i < rows; i++) a[row * width + j] -= a[row * width + i] * a[i * width + j];
  }
  return sign;
}
