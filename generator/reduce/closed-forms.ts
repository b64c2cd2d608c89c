import { chainOf } from '../kinematics/chain.js';
import { namedLegs } from '../support/wording.js';
import { findClosedForm } from './closed-form/index.js';
import { groupPass, isIndependent } from './reduction.js';

/** A structure must survive any change of the runtime parameters, not merely hold at their nominal values. */
const PERTURBATIONS = [0, 0.013, -0.029];

export const closedForms = groupPass('closed forms', (group, reduction) => {
  const { legs, parameters, isParallel } = reduction;
  if (!isParallel || !isIndependent(group, reduction)) return undefined;
  const samples = PERTURBATIONS.slice(0, parameters.length > 0 ? undefined : 1).map((change) =>
    chainOf(legs[group.legs[0]], (name) => {
      const index = parameters.findIndex((parameter) => parameter.name === name);
      const { value } = parameters[index];
      return value + change * Math.sqrt(index + 1) * (Math.abs(value) || 0.1);
    }),
  );
  const closedForm = findClosedForm(samples);
  return (
    closedForm && { changes: { closedForm }, found: `${namedLegs(group.legs)}: ${closedForm.description}` }
  );
});
