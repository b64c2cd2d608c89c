import type { LaneFactory } from '../solving/parts.js';
import { LaneBatch } from './lane-batch.js';
import { load } from './load.js';
import { Pair } from './pair.js';
import type { SimdProgram } from './program.js';

/** A blueprint's `simd`. The module is compiled once, for the first solver. */
export function lanesOf(program: SimdProgram): LaneFactory {
  let isTried = false;
  let pair: Pair | undefined;
  return (state, local) => {
    const { definition, settings } = state;
    if (!isTried) {
      const loaded = load(program);
      pair = loaded && new Pair(definition, program, loaded);
      isTried = true;
    }
    const system = pair?.kernels.systems[definition.systems.indexOf(settings.system)];
    return pair && system && !local.redundancy?.published
      ? new LaneBatch(state, local, pair, system)
      : undefined;
  };
}
