/** Keeps a quotient of zeros at zero, for segments that are parallel or have no length. */
const TINY = 1e-300;

/**
 * `out[0]` gets the least distance between two segments, whose ends are the six numbers from `a[i]` and `b[j]` on.
 * It takes the best point on the first line, clamped, and then each segment's best against the other's.
 */
export function segmentDistance(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  out: Float64Array,
): void {
  let uu = 0;
  let uv = 0;
  let vv = 0;
  let uw = 0;
  let vw = 0;
  for (let k = 0; k < 3; k++) {
    const u = a[i + k + 3] - a[i + k];
    const v = b[j + k + 3] - b[j + k];
    const w = a[i + k] - b[j + k];
    uu += u * u;
    uv += u * v;
    vv += v * v;
    uw += u * w;
    vw += v * w;
  }
  let s = Math.min(Math.max((uv * vw - vv * uw) / Math.max(uu * vv - uv * uv, TINY), 0), 1);
  const t = Math.min(Math.max((uv * s + vw) / Math.max(vv, TINY), 0), 1);
  s = Math.min(Math.max((uv * t - uw) / Math.max(uu, TINY), 0), 1);
  let squared = 0;
  for (let k = 0; k < 3; k++) {
    squared += (a[i + k] + s * (a[i + k + 3] - a[i + k]) - b[j + k] - t * (b[j + k + 3] - b[j + k])) ** 2;
  }
  out[0] = Math.sqrt(squared);
}
