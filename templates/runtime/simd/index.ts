import type { LaneFactory } from '../solving/parts.js';
import { TwoLanes } from './lanes.js';
import { type LaneModule, load } from './load.js';
import type { SimdProgram } from './program.js';

/**
 * The part `simd` of a definition. The module is compiled for the first batch. Its memory reserves gigabytes of
 * address space, so all solvers of a package share it.
 */
export function lanesOf(program: SimdProgram): LaneFactory & { readonly program: SimdProgram } {
  const { kernels, code } = program;
  let isTried = false;
  let module: LaneModule | undefined;
  // A user's cost may start a batch of another solver in the middle of one.
  let isBorrowed = false;
  const factory: LaneFactory = (state, scalar) => {
    if (!isTried) module = load(code);
    isTried = true;
    const system = module && kernels.systems[state.definition.systems.indexOf(state.settings.system)];
    if (!system || scalar.redundancy?.published) return undefined;
    let lanes: TwoLanes | undefined;
    return {
      run(poses, qs, statuses) {
        if (isBorrowed || !(poses instanceof Float64Array && qs instanceof Float64Array)) return 0;
        isBorrowed = true;
        try {
          // Making the lanes writes to the shared memory, so that too waits for its turn.
          lanes ??= new TwoLanes(state, scalar, module as LaneModule, kernels, system);
          return lanes.run(poses, qs, statuses);
        } finally {
          isBorrowed = false;
        }
      },
    };
  };
  // Verification runs each of the program's kernels beside its scalar twin.
  return Object.assign(factory, { program });
}
