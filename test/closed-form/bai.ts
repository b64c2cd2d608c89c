// The solutions that Bai 2023 tabulates, in radians, for the models of the same names.

export interface BaiTable {
  model: string;
  /** The pointing direction, as printed: not quite a unit vector. */
  direction: number[];
  /** The two motors' angles in every solution. */
  solutions: number[][];
  /** One unit of the last digit printed. */
  tolerance: number;
}

const pairs = (first: number[], second: number[]) => first.flatMap((a) => second.map((b) => [a, b]));

export const BAI_FIVE_BAR: BaiTable = {
  model: 'models/bai-five-bar.yaml',
  direction: [0.3551, 0.0719, 0.932],
  solutions: [...pairs([-2.844], [-1.7049, 3.1172]), ...pairs([-0.4516], [1.1363, -1.2694])],
  tolerance: 1e-4,
};

/** Both assembly modes of the five-bar at these motor angles. The directions are recomputed, to 1e-4. */
export const BAI_FIVE_BAR_DIRECT = {
  motors: [2.67, 3.35],
  directions: [
    [-0.5815, 0.64, 0.5022],
    [0.0377, 0.7313, 0.6811],
  ],
};

export const BAI_THREE_RRR: BaiTable = {
  model: 'models/bai-three-rrr.yaml',
  direction: [0.4143, 0.1401, 0.8993],
  solutions: [...pairs([2.992, 0.064], [2.242, 0.602]), ...pairs([1.832, -1.979], [1.047, -1.74])],
  tolerance: 1e-3,
};

/** A pose whose tool axis lies along the direction. */
export function pointingPose([x, y, z]: number[]): number[] {
  return [0, 0, 0, Math.atan2(-y, z), Math.atan2(x, Math.hypot(y, z)), 0];
}
