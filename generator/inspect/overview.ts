// A mechanism at a glance.
import type { JointInfo } from '../../templates/runtime/core/types.js';
import { counted, namedLegs } from '../support/wording.js';
import type { Mechanism } from '../mechanism/mechanism.js';
import { type Held, TASKS } from '../mechanism/tasks.js';
import type { PackagePlan } from '../compile/plan.js';
import { numberText } from '../symbolic/to-mathjs.js';
import type { Notation } from '../symbolic/worksheet.js';
import { stepTopic, taskCosts } from './cost.js';
import type { Facts, Topic } from './facts.js';
import { both, DIGITS, joined, jointSymbol, parameterSymbols, TransformWriter } from './notation.js';
import { chartName } from './row-sections.js';

/** A length in metres or an angle in degrees, with its unit. */
export function amount(value: number, isAngle: boolean): string {
  if (!Number.isFinite(value)) return '-';
  const shown = Math.abs(value) < 1e-12 ? 0 : value;
  return isAngle ? `${numberText((shown * 180) / Math.PI, DIGITS)} deg` : `${numberText(shown, DIGITS)} m`;
}

function heldText({ position, orientation }: Held): string {
  const place = { full: ['position'], line: ["tool's line"], none: [] }[position];
  return [...place, ...{ full: ['orientation'], axis: ['tool axis'], none: [] }[orientation]].join(', ');
}

/** For each coordinate, the transforms that it moves. */
function jointTransforms(mechanism: Mechanism): Notation[] {
  const transforms = new TransformWriter(mechanism);
  const texts: Notation[] = [];
  for (const { joints, chain } of mechanism.legs) {
    const first = texts.length;
    for (const k of joints.keys()) {
      const moved = chain.filter(({ coordinate }) => coordinate === k);
      texts.push(
        joined(
          moved.map((joint) => transforms.joint(joint, first)),
          both('; ', ';\\;'),
        ),
      );
    }
  }
  return texts;
}

export function jointTopic({ mechanism, model }: PackagePlan, onlyLeg?: number): Topic {
  const transforms = jointTransforms(mechanism);
  const rowOf = ({ name, leg, type, actuated, min, max }: JointInfo, i: number) => [
    ...[jointSymbol(i), name, leg + 1, type, actuated ? 'yes' : 'no'],
    ...[min, max, model.home[i]].map((value) => amount(value, type === 'R')),
    transforms[i],
  ];
  return {
    title: 'Joints',
    notes: [],
    table: {
      columns: ['', 'name', 'leg', 'type', 'actuated', 'min', 'max', 'home', 'transform'],
      rows: model.joints
        .map(rowOf)
        .filter((_, i) => model.joints[i].leg === (onlyLeg ?? model.joints[i].leg)),
    },
  };
}

function mobilityTopic({ mechanism, model }: PackagePlan): Topic {
  const { legs, residual } = mechanism;
  const actuated = model.joints.filter((joint) => joint.actuated).length;
  return {
    title: 'Mechanism',
    notes: [
      `${counted(legs.length, 'leg')}, ${counted(model.joints.length, 'joint')}, ${actuated} actuated.`,
      `Mobility ${model.mobility}. The end effector moves as ${model.kind}.`,
      `Home pose: ${model.homePose.map((value, i) => amount(value, i > 2)).join(', ')}.`,
      `Residual: ${chartName(residual.chart)}, ${residual.form} form.`,
    ],
  };
}

export function parameterTopics(mechanism: Mechanism): Topic[] {
  const symbols = parameterSymbols(mechanism);
  const rows = mechanism.parameters.map(({ name, value, dimension }, i) => [
    name,
    symbols[i].text,
    dimension === 'none' ? numberText(value, DIGITS) : amount(value, dimension === 'angle'),
  ]);
  const table = { columns: ['name', 'symbol', 'nominal'], rows };
  return rows.length > 0 ? [{ title: 'Runtime parameters', notes: [], table }] : [];
}

/** Legs that share their kernels share an entry. */
function closedForms({ mechanism, derivation }: PackagePlan, onlyLeg?: number) {
  const legs = [...mechanism.legs.keys()].filter((leg) => leg === (onlyLeg ?? leg));
  const kinds = derivation.kernels.legs;
  return [...new Set(legs.map((leg) => kinds[leg]))].map((kind) => {
    const members = legs.filter((leg) => kinds[leg] === kind);
    const form = derivation.closedForms[members[0]];
    return {
      legs: members,
      legType: mechanism.legs[members[0]].type,
      description: form?.description ?? null,
      branches: form ? 2 ** form.signCount : 0,
      notes: form?.notes ?? [],
    };
  });
}

function closedFormTopic(forms: ReturnType<typeof closedForms>): Topic {
  const notes = forms.flatMap(({ legs, legType, description, branches, notes }) => {
    const found = description
      ? `${description}, with ${branches === 1 ? 'one solution' : `up to ${branches} solutions`}`
      : 'none found, so the solver iterates';
    return [`${namedLegs(legs).replace(/^l/, 'L')} (${legType}): ${found}.`, ...notes];
  });
  if (forms.some(({ description }) => description))
    notes.push('Closed forms serve the tasks that hold the full pose.');
  return { title: 'Closed forms', notes };
}

export function overviewOf(plan: PackagePlan, onlyLeg?: number): Facts {
  const { mechanism, model, analysis } = plan;
  const costs = taskCosts(plan);
  const tasks = analysis.tasks.map(({ name, nullity }, i) => {
    return { name, rows: costs[i].rows, nullity, operationsPerStep: costs[i].step };
  });
  const taskTable = {
    columns: ['task', 'holds', 'rows', 'freedoms left'],
    rows: tasks.map(({ name, rows, nullity }) => [name, heldText(TASKS[name]), rows, nullity]),
  };
  const forms = closedForms(plan, onlyLeg);
  const transforms = jointTransforms(mechanism);
  const joints = model.joints.map((joint, i) => {
    return { symbol: jointSymbol(i).text, ...joint, home: model.home[i], transform: transforms[i].text };
  });
  return {
    title: model.name,
    topics: [
      mobilityTopic(plan),
      jointTopic(plan, onlyLeg),
      ...parameterTopics(mechanism),
      { title: 'Tasks', notes: [], table: taskTable },
      closedFormTopic(forms),
      stepTopic(costs),
    ],
    data: {
      ...{ model: model.name, mobility: model.mobility, kind: model.kind, homePose: model.homePose },
      ...{ chart: mechanism.residual.chart, form: mechanism.residual.form, parameters: model.parameters },
      joints: joints.filter(({ leg }) => leg === (onlyLeg ?? leg)),
      ...{ tasks, closedForms: forms, warnings: analysis.warnings },
    },
  };
}
