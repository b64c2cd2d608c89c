// Stands in for support/mathjs.ts in the page, with only the parts of mathjs that the derivation uses.
import * as parts from 'mathjs/number';

// `derivative` folds constants with the arithmetic functions, but does not list them as its dependencies.
const instance = parts.create({
  ...parts.derivativeDependencies,
  ...parts.addDependencies,
  ...parts.subtractDependencies,
  ...parts.multiplyDependencies,
  ...parts.divideDependencies,
  ...parts.powDependencies,
  ...parts.unaryMinusDependencies,
});

export const mathjs = (): parts.MathJsInstance => instance;
