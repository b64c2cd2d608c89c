import { loadModel } from '../../generator/readers/load.js';
import { liveModule } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { packagePath } from '../../generator/support/root.js';
import { verifyModule } from '../../generator/verify/index.js';

export const modelNamed = (name) => loadModel(packagePath('models', `${name}.yaml`));

export const failuresOf = (mechanism, tasks?) => {
  const plan = planPackage(mechanism, { tasks });
  return verifyModule(liveModule(plan), plan).failures;
};
