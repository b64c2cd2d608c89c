/** Draws uniformly from `low` up to `high`, by default from 0 up to 1. */
export type Random = (low?: number, high?: number) => number;

/** A repeatable stream of numbers (Mulberry32). */
export function seededRandom(seed: number): Random {
  let state = seed | 0;
  return (low = 0, high = 1) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return low + ((high - low) * ((bits ^ (bits >>> 14)) >>> 0)) / 2 ** 32;
  };
}
