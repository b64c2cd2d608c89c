// Writes the stacked form of a task down as a sheet, as far as a stage.
import { flatten } from '../kinematics/frame.js';
import { POSE_LABELS } from '../mechanism/tasks.js';
import { type StackedForm, stackedForm, type StackedLeg } from '../derive/stacked/index.js';
import { VEC_LABELS } from '../derive/stacked/stacking.js';
import type { Mechanism } from '../mechanism/mechanism.js';
import type { TaskName } from '../mechanism/tasks.js';
import type { Expr } from '../symbolic/graph.js';
import { range } from '../symbolic/matrix.js';
import { cos, sin } from '../symbolic/operations.js';
import { type Notation, Worksheet } from '../symbolic/worksheet.js';
import { forwardSection, type LegContext, partial, ratesSection, vecOf } from './leg-sections.js';
import { both, joined, jointSymbol, parameterSymbols, POSE_SYMBOLS, RESULTS } from './notation.js';
import { symbol, TransformWriter } from './notation.js';
import {
  BY_ANGLES,
  factorSection,
  gradientSection,
  residualSection,
  transposerQuantity,
} from './row-sections.js';
import { type Quantity, QuantityWriter, type Section, type Sheet, type Stage, STAGES } from './sheet.js';

/** `onlyLeg`, counted from 0, leaves out the other legs, but for what a follower needs of the leader. */
export function deriveSheet(mechanism: Mechanism, task: TaskName, stage: Stage, onlyLeg?: number): Sheet {
  const form = stackedForm(mechanism, task);
  const indices = onlyLeg === undefined ? range(mechanism.legs.length) : [onlyLeg];
  const reaches = (needed: Stage) => STAGES.indexOf(stage) >= STAGES.indexOf(needed);
  const needsLeader = reaches('residual') && form.leg(indices[0]).role === 'follower';
  const moving = needsLeader ? [0, ...indices] : indices;

  const symbols = [...form.q.map((_, i) => jointSymbol(i)), ...POSE_SYMBOLS, ...parameterSymbols(mechanism)];
  const roots = moving.flatMap((index) => valuesOf(form.leg(index)));
  const worksheet = new Worksheet(roots, new Set([...symbols.map(({ text }) => text), ...RESULTS]));
  [...form.q, ...form.pose, ...form.parameters].forEach((input, i) => worksheet.declare(input, symbols[i]));
  const [write, transforms] = [new QuantityWriter(worksheet), new TransformWriter(mechanism)];
  const contextOf = (index: number): LegContext => ({
    mechanism,
    index,
    leg: form.leg(index),
    write,
    transforms,
  });
  const [own, all] = [indices.map(contextOf), moving.map(contextOf)];

  const sections = all.map(forwardSection);
  if (reaches('residual')) sections.push(targetSection(form, write), ...own.map(residualSection));
  if (reaches('factors')) {
    if (own.some(({ leg }) => leg.orientation)) sections.push(sharedFactors(form, write));
    sections.push(...all.map(ratesSection), ...own.map(factorSection));
  }
  if (reaches('gradient')) sections.push(...own.map((context) => gradientSection(context, form.leg(0))));
  sections.push(resultSection(form, own, stage));
  return {
    ...{ model: mechanism.name, task, stage, texOf: worksheet.texOf },
    joints: mechanism.legs
      .flatMap(({ joints }) => joints)
      .map(({ name }, i) => ({ symbol: symbols[i].text, name })),
    parameters: mechanism.parameters.map(({ name, value }, i) => {
      return { symbol: symbols[form.q.length + 6 + i].text, name, value };
    }),
    sections: sections.filter(({ quantities, notes }) => quantities.length + notes.length > 0),
  };
}

const valuesOf = ({ product, rows, orientation }: StackedLeg): Expr[] => [
  ...[flatten(product.end), ...product.positionRates, ...product.rotationRates].flat(),
  ...(orientation ? [orientation.chart.angles, ...orientation.chart.factor].flat() : []),
  ...rows.flatMap(({ value, byJoints, byPose }) => [value, ...byJoints, ...byPose]),
];

function targetSection({ residual, pose, target }: StackedForm, write: QuantityWriter): Section {
  const section = { title: 'Target', stage: 'residual' as const, notes: [] };
  if (residual.orientation === 'none') return { ...section, quantities: [] };
  const axes = residual.orientation === 'full' ? [...'xyz'] : [...'xy'];
  const terms = axes.flatMap((axis, i): [Notation, Expr][] => [
    [symbol('s', axis), sin(pose[3 + i])],
    [symbol('c', axis), cos(pose[3 + i])],
  ]);
  const turns = axes.map((axis, i) => {
    const { text, tex } = POSE_SYMBOLS[3 + i];
    return both(`R${axis}(${text})`, `\\mathrm{R}_{${axis}}(${tex})`);
  });
  const meaning = `the target's rotation${axes.length < 3 ? ', without the free phiZ' : ''}`;
  const draft = { name: symbol('R', 'D'), meaning, formula: joined(turns), terms };
  return { ...section, quantities: [write.matrix(draft, target.frame.rotation)] };
}

function sharedFactors({ targetRates }: StackedForm, write: QuantityWriter): Section {
  const draft = {
    name: symbol('R', 'D', BY_ANGLES),
    meaning: "the target's stacked rotation by its angles",
    formula: partial(vecOf(symbol('R', 'D')), BY_ANGLES),
    ...{ rows: VEC_LABELS, columns: POSE_LABELS.slice(3), sparsity: 'too' as const },
  };
  return {
    title: 'Factors that all legs share',
    stage: 'factors',
    notes: ["vec stacks a rotation's columns n, o and a into nine rows."],
    quantities: [transposerQuantity(write), write.matrix(draft, targetRates)],
  };
}

/** The results are laid out as a solver's members of the same names. */
function resultSection(form: StackedForm, contexts: LegContext[], stage: Stage): Section {
  const [{ write }] = contexts;
  const result = (name: string, meaning: string, rows: string[], columns?: string[]) => ({
    ...{ name: both(name, `\\mathrm{${name}}`), meaning, rows, columns },
    sparsity: 'only' as const,
  });
  const rows = contexts.flatMap(({ leg }) => leg.rows);
  const labels = contexts.flatMap(({ index, leg }) => leg.rows.map(({ name }) => `leg ${index + 1} ${name}`));
  const quantities: Quantity[] = [];
  if (stage === 'fk') {
    const columns = [...'xyz', ...[...'123'].flatMap((i) => [...'123'].map((j) => `R${i}${j}`))];
    const meaning = 'for each leg, the position of E and then its rotation row by row';
    const draft = result(
      'forward',
      meaning,
      contexts.map(({ index }) => `leg ${index + 1}`),
      columns,
    );
    quantities.push(
      write.matrix(
        draft,
        contexts.map(({ leg }) => flatten(leg.product.end)),
      ),
    );
  } else
    quantities.push(
      write.vector(
        result('residual', 'the rows, leg by leg', labels),
        rows.map(({ value }) => value),
      ),
    );
  if (stage === 'gradient') {
    const joints = form.q.map((_, i) => jointSymbol(i).text);
    quantities.push(
      write.matrix(
        result('gradient', 'the residual by the joints', labels, joints),
        rows.map(({ byJoints }) => byJoints),
      ),
      write.matrix(
        result('poseGradient', 'the residual by the target pose', labels, POSE_LABELS),
        rows.map(({ byPose }) => byPose),
      ),
    );
  }
  return { title: 'Assembled', stage: stage === 'factors' ? 'residual' : stage, notes: [], quantities };
}
