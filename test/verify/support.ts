import { loadModel } from '../../generator/readers/load.js';
import { liveDefinition, liveModule } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { packagePath } from '../../generator/support/root.js';
import { verifyModule } from '../../generator/verify/index.js';
import { createModule } from '../../templates/runtime/api/module.js';

export const modelNamed = (name) => loadModel(packagePath('models', `${name}.yaml`));

export const failuresOf = (mechanism, tasks?) => {
  const plan = planPackage(mechanism, { tasks });
  return verifyModule(liveModule(plan), plan).failures;
};

/** The failures of a module in which one kernel has other lines. */
export function failuresWith(plan, kernel, body) {
  const functions = plan.program.functions.map((other) => (other === kernel ? { ...kernel, body } : other));
  const definition = liveDefinition({ ...plan, program: { ...plan.program, functions } });
  return verifyModule(createModule(definition), plan).failures;
}

const STORE = /^(\w+)\[(\d+)\] = (.*);$/;

/** The lines that store something other than a whole number. */
export const storesOf = ({ body }) => body.filter((line) => /[a-z.]/i.test(STORE.exec(line)?.[3] ?? ''));

export const withFlippedSign = ({ body }, store) =>
  body.map((line) => (line === store ? line.replace(STORE, '$1[$2] = -($3);') : line));

/** Two stores go to each other's places. */
export function withSwappedIndex({ body }, store, other) {
  const [first, second] = [store, other].map((line) => STORE.exec(line) as string[]);
  const swapped = new Map([
    [store, `${second[1]}[${second[2]}] = ${first[3]};`],
    [other, `${first[1]}[${first[2]}] = ${second[3]};`],
  ]);
  return body.map((line) => swapped.get(line) ?? line);
}
