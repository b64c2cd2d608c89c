// One leg's rows in a task: their values, the chain rule's factors, and the gradient's blocks.
import { POSE_LABELS } from '../mechanism/tasks.js';
import { taitBryanOrder } from '../derive/stacked/chart-factor.js';
import type { StackedLeg } from '../derive/stacked/index.js';
import type { Position } from '../derive/stacked/position.js';
import { TRANSPOSER, VEC_LABELS } from '../derive/stacked/stacking.js';
import type { ChartChoice } from '../mechanism/mechanism.js';
import type { Notation } from '../symbolic/worksheet.js';
import {
  BY_JOINTS,
  equation,
  jointLabels,
  type LegContext,
  legSection,
  partial,
  vecOf,
} from './leg-sections.js';
import { both, joined, symbol } from './notation.js';
import type { Quantity, QuantityWriter, Section } from './sheet.js';

const [ALPHA, DELTA] = [both('alpha', '\\alpha'), both('delta', '\\delta')];
export const BY_ANGLES = both('phi', '\\varphi');
const [BY_POSE, BY_LEADER] = [both('x'), both('lead', '\\ell')];
const LEADER_JOINTS = both('qLead', 'q_\\ell');
const PT = both('PT', 'P_T');
const ZYX = [...'zyx'];

const transposed = ({ text, tex }: Notation): Notation => both(`${text}^T`, `${tex}^\\top`);
const blockdiag = (block: Notation): Notation => {
  const { text, tex } = joined([block, block, block], both(', '));
  return both(`blockdiag(${text})`, `\\operatorname{blockdiag}(${tex})`);
};

export function chartName(chart: ChartChoice): string {
  const order = taitBryanOrder(chart)?.map((axis, i) => 'XYZ'[axis] + "'".repeat(i));
  if (order) return `${order.join('-')} Tait-Bryan angles`;
  return chart.name === 'grp' ? `grp (a = ${chart.a}) coordinates` : `${chart.name} coordinates`;
}

const POSITION_NOTES: Record<Position['against'], string> = {
  target: "The position rows are E's offset from the target.",
  leader: "The position rows are E's offset from where leg 1 has it.",
  line: "The position rows are E's offset from the target along x and y of Rx(phiX) Ry(phiY). The feed is free.",
  piercing:
    "The position rows compare where E's z axis and the target's meet the plane z = 0. The feed is free. They are singular for a horizontal tool.",
};

function rowNotes({ position, orientation, rows }: StackedLeg): string[] {
  const has = (name: string) => rows.some((row) => row.name === name);
  return [
    position ? POSITION_NOTES[position.against] : 'The position is free.',
    ...(orientation ? [] : ['The orientation is free.']),
    ...(orientation?.against === 'leader' ? ['The orientation follows that of leg 1.'] : []),
    ...(orientation && !has('angleZ')
      ? ['The turn about the tool axis is free, so the Z row is dropped.']
      : []),
    ...(has('tilt')
      ? ['The tilt row is the sum of the sizes of the X and Y angles. The sign of 0 counts as +1.']
      : []),
  ];
}

const referenceOf = ({ orientation }: StackedLeg): number | string =>
  orientation?.against === 'leader' ? 1 : 'D';

export function residualSection(context: LegContext): Section {
  const { mechanism, index, leg, write } = context;
  const { orientation, position, rows } = leg;
  const n = index + 1;
  const quantities: Quantity[] = [];
  if (orientation) {
    const formula = joined([transposed(symbol('R', referenceOf(leg))), symbol('R', n)]);
    const meaning = `the ${chartName(mechanism.residual.chart)} of E${n}`;
    quantities.push(
      write.matrix(
        { name: symbol('E', n), meaning: 'the error rotation', formula, naming: 'all' },
        orientation.error,
      ),
      write.vector(
        { name: symbol(ALPHA, n), meaning, rows: ZYX, terms: divisorTerms(context) },
        orientation.chart.angles,
      ),
    );
  }
  if (rows.length > 0) {
    const heading = { name: symbol(DELTA, n), meaning: "the leg's rows", rows: rows.map(({ name }) => name) };
    quantities.push(
      write.vector(
        heading,
        rows.map(({ value }) => value),
      ),
    );
  }
  if (position?.feed) {
    const heading = {
      name: symbol('f', n),
      meaning: "the free feed: E's offset along the target's z axis",
      rows: ['z'],
    };
    quantities.push(write.vector(heading, [position.feed.value]));
  }
  return legSection(context, { title: 'residual', stage: 'residual', notes: rowNotes(leg), quantities });
}

function divisorTerms({ index, leg }: LegContext) {
  return (leg.orientation?.chart.divisors ?? []).map((value, i): [Notation, typeof value] => [
    symbol('uv'[i], index + 1),
    value,
  ]);
}

export const transposerQuantity = (write: QuantityWriter): Quantity =>
  write.matrix(
    { name: PT, meaning: 'the permutation that takes vec(M) to vec(M^T)', sparsity: 'too' },
    TRANSPOSER,
  );

export function factorSection(context: LegContext): Section {
  const { index, leg, write } = context;
  const { orientation, position } = leg;
  const n = index + 1;
  const quantities: Quantity[] = [];
  if (position?.feed) {
    const columns = ['x', 'y', 'z', ...VEC_LABELS.slice(6)].slice(0, position.factor[0].length);
    const meaning = `the position rows by E's position${columns.length > 3 ? ' and tool axis' : ''}`;
    quantities.push(
      write.matrix(
        { name: symbol('P', n), meaning, rows: position.names, columns, sparsity: 'too' },
        position.factor,
      ),
    );
  }
  if (orientation) {
    const { chart, byOwn, byReference } = orientation;
    if (chart.tangent) {
      const meaning = `the chart's tangent; A${n} is half of it times the cross-product matrices of the columns of E${n}`;
      quantities.push(write.matrix({ name: symbol('H', n), meaning }, chart.tangent));
    }
    const formula = partial(symbol(ALPHA, n), vecOf(symbol('E', n)));
    const block = (stem: string, still: number | string, moving: string) => ({
      name: symbol(stem, n),
      meaning: `the factor for a change of ${moving}`,
      formula: blockdiag(transposed(symbol('R', still))),
      sparsity: 'too' as const,
    });
    quantities.push(
      write.matrix(
        {
          name: symbol('A', n),
          meaning: 'the chart by the stacked error rotation',
          formula,
          rows: ZYX,
          columns: VEC_LABELS,
          sparsity: 'too',
        },
        chart.factor,
      ),
      write.matrix(block('L', referenceOf(leg), `R${n}`), byOwn.block),
      write.matrix(block('M', n, `R${referenceOf(leg)}`), byReference.block),
    );
  }
  return legSection(context, { title: 'factors of the chain rule', stage: 'factors', quantities });
}

export function gradientSection(context: LegContext, leader: StackedLeg): Section {
  const { mechanism, index, leg, write } = context;
  const { orientation, position, rows } = leg;
  const n = index + 1;
  const [ownLabels, leaderLabels] = [jointLabels(context), jointLabels({ mechanism, index: 0, leg: leader })];
  const follows = orientation?.against === 'leader';
  const quantities: Quantity[] = [];
  if (orientation) {
    const errorRates = (by: Notation, variable: Notation, columns: string[], factors: Notation[]) => ({
      name: symbol('E', n, by),
      meaning: `the stacked error rotation by ${columns[0]} to ${columns[columns.length - 1]}`,
      formula: equation(partial(vecOf(symbol('E', n)), variable), joined(factors)),
      ...{ rows: VEC_LABELS, columns, sparsity: 'too' as const },
    });
    const byReference = follows
      ? errorRates(BY_LEADER, LEADER_JOINTS, leaderLabels, [PT, symbol('M', n), symbol('R', 1, BY_JOINTS)])
      : errorRates(BY_ANGLES, BY_ANGLES, POSE_LABELS.slice(3), [
          PT,
          symbol('M', n),
          symbol('R', 'D', BY_ANGLES),
        ]);
    quantities.push(
      write.matrix(
        errorRates(BY_JOINTS, BY_JOINTS, ownLabels, [symbol('L', n), symbol('R', n, BY_JOINTS)]),
        orientation.byOwn.errorRates,
      ),
      write.matrix(byReference, orientation.byReference.errorRates),
    );
  }
  const block = (by: Notation, variable: Notation, what: string, columns: string[], errorBy?: Notation) => ({
    name: by === BY_JOINTS ? symbol('G', n) : symbol(both(`G${by.text}`, `G^{${by.tex}}`), n),
    meaning: `the leg's rows by ${what}${orientation && errorBy ? `; the angles' rows come from A${n} ${symbol('E', n, errorBy).text}` : ''}`,
    formula: partial(symbol(DELTA, n), variable),
    ...{ rows: rows.map(({ name }) => name), columns, sparsity: 'too' as const },
  });
  const byJoints = (first: number, count: number) =>
    rows.map((row) => row.byJoints.slice(first, first + count));
  if (rows.length > 0) {
    quantities.push(
      write.matrix(
        block(BY_JOINTS, BY_JOINTS, 'its own joints', ownLabels, BY_JOINTS),
        byJoints(leg.first, ownLabels.length),
      ),
    );
    if (leg.role === 'follower') {
      const heading = block(
        BY_LEADER,
        LEADER_JOINTS,
        'the joints of leg 1',
        leaderLabels,
        follows ? BY_LEADER : undefined,
      );
      quantities.push(write.matrix(heading, byJoints(0, leaderLabels.length)));
    }
    const heading = block(
      BY_POSE,
      both('pose', '\\boldsymbol{x}'),
      'the target pose',
      POSE_LABELS,
      follows ? undefined : BY_ANGLES,
    );
    quantities.push(
      write.matrix(
        heading,
        rows.map(({ byPose }) => byPose),
      ),
    );
  }
  if (position?.feed) {
    const heading = {
      name: symbol('f', n, BY_JOINTS),
      meaning: "the feed by the leg's joints",
      rows: ['z'],
      columns: ownLabels,
    };
    quantities.push(write.matrix(heading, [position.feed.byOwn]));
  }
  return legSection(context, { title: 'blocks of the gradient', stage: 'gradient', quantities });
}
