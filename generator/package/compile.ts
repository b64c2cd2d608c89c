import type { Blueprint } from '../../templates/runtime/blueprint.js';
import { createModule, type RobotModule } from '../../templates/runtime/module.js';
import { instantiate } from '../emit/instantiate.js';
import type { Mechanism } from '../model/mechanism.js';
import { type CompileOptions, type PackagePlan, planPackage } from './plan.js';

export const liveBlueprint = ({ program, model, blueprint }: PackagePlan): Blueprint =>
  instantiate(program, { model, ...blueprint }) as Blueprint;

/** The module that `generate` would write, in memory. It is not verified. */
export const compile = (mechanism: Mechanism, options: CompileOptions = {}): RobotModule =>
  createModule(liveBlueprint(planPackage(mechanism, options)));
