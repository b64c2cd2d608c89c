import { best, norm } from '../numeric/linear.js';
import { InputError } from '../support/input-error.js';
import { listed } from '../support/wording.js';
import { CLOSED, gapsOf } from './close.js';
import { describeGap } from './describe-gap.js';
import { type Assembly, jointValues, type Linkage } from './linkage.js';

/** How far a leg's end is from the platform, in metres and radians. */
export interface Gap {
  distance: number;
  angle: number;
}

const gapOf = (displacement: number[], size: number): Gap => ({
  distance: size * norm(displacement.slice(0, 3)),
  angle: norm(displacement.slice(3)),
});

/** The legs do not reach the home pose. Carries the nearest miss, so that it can be drawn. */
export class OpenLoopError extends InputError {
  /** The joint values that come closest, leg by leg. */
  readonly q: number[];
  /** The pose that they were to reach. */
  readonly pose: number[];
  /** One for each leg. */
  readonly gaps: Gap[];

  constructor({ mechanism, limbs, size }: Linkage, nearest: Assembly, pose: number[]) {
    const legs = gapsOf(limbs, nearest).map((gap, i) => ({ i, width: norm(gap), gap }));
    const misses = legs
      .filter(({ width }) => width > CLOSED)
      .map(({ i, gap }) => `leg ${i + 1} misses by ${describeGap(gap, size)}`);
    const fault =
      limbs.length > 1 ? 'the loops cannot close at the home pose' : 'the home pose is out of reach';
    const advice = 'Check the home pose, the dimensions, and the base and platform frames';
    super(
      [`${fault}: ${listed(misses)}. ${advice}`, ...mechanism.hints].join('\n'),
      limbs[best(legs, ({ width }) => width).i].leg.place,
    );
    this.q = jointValues(nearest);
    this.pose = pose;
    this.gaps = legs.map(({ gap }) => gapOf(gap, size));
  }
}
