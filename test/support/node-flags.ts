/** Most code in a test runs too briefly to repay V8's optimiser, so it is told to wait about ten times as long. */
export const NODE_FLAGS = ['--interrupt-budget=600000'];
