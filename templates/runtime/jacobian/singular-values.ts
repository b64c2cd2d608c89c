const MOST_SWEEPS = 30;
/** Rows whose cosine squared is below this are orthogonal but for rounding. */
const ORTHOGONAL = 1e-26;

/**
 * One-sided Jacobi: turns the rows until their first `used` columns are orthogonal. `lengths` gets the singular
 * values. Further columns are turned along, which records the rotation. `tolerance` is for the squared
 * cosines that are left between the rows.
 */
export function singularValues(
  a: Float64Array,
  rows: number,
  width: number,
  used: number,
  lengths: Float64Array,
  tolerance = ORTHOGONAL,
): void {
  for (let i = 0; i < rows; i++) {
    let squared = 0;
    for (let j = i * width; j < i * width + used; j++) squared += a[j] * a[j];
    lengths[i] = squared;
  }
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let cosines = 0;
    let sines = 0;
    // In this order most pairs share no row with the one before, so the processor overlaps them.
    for (let apart = 1; apart < rows; apart++) {
      for (let k = 0, i = apart; i < rows; k++, i++) {
        const start = k * width;
        const offset = apart * width;
        let product = 0;
        for (let at = start; at < start + used; at++) product += a[at] * a[at + offset];
        const excess = lengths[k] - lengths[i];
        // A rotation changes the smaller square by about product^2 / excess.
        const negligible = 0.1 * tolerance * excess * (excess < 0 ? -lengths[k] : lengths[i]);
        if (!(product * product > negligible + ORTHOGONAL * lengths[i] * lengths[k])) continue;
        cosines += (product * product) / (lengths[i] * lengths[k]);
        const root = Math.sqrt(excess * excess + 4 * product * product);
        const adjacent = root + Math.abs(excess);
        const scale = 1 / Math.sqrt(2 * root * adjacent);
        const cos = scale * adjacent;
        const sin = scale * product * (excess < 0 ? -2 : 2);
        let first = 0;
        let second = 0;
        for (let at = start; at < start + width; at++) {
          const upper = a[at];
          const lower = a[at + offset];
          const x = (a[at] = cos * upper + sin * lower);
          const y = (a[at + offset] = cos * lower - sin * upper);
          if (at >= start + used) continue;
          first += x * x;
          second += y * y;
        }
        lengths[k] = first;
        lengths[i] = second;
        sines += sin * sin;
      }
    }
    // A rotation disturbs the other pairs only to second order, so no sweep is needed just to check.
    if (!(cosines * Math.max(cosines, sines) > tolerance)) break;
  }
  for (let i = 0; i < rows; i++) lengths[i] = Math.sqrt(lengths[i]);
}
