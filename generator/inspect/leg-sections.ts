// One leg's motion: its forward kinematics, and the derivatives of that.
import type { Frame } from '../kinematics/frame.js';
import type { StackedLeg } from '../derive/stacked/index.js';
import { VEC_LABELS } from '../derive/stacked/stacking.js';
import type { Mechanism } from '../mechanism/mechanism.js';
import type { Expr } from '../symbolic/graph.js';
import { cos, sin } from '../symbolic/operations.js';
import type { Notation } from '../symbolic/worksheet.js';
import { both, joined, jointSymbol, symbol, type TransformWriter } from './notation.js';
import type { Quantity, QuantityWriter, Section } from './sheet.js';

/** One leg, and what it is written with. */
export interface LegContext {
  mechanism: Mechanism;
  index: number;
  leg: StackedLeg;
  write: QuantityWriter;
  transforms: TransformWriter;
}

export const XYZ = [...'xyz'];
export const BY_JOINTS = both('q');

export const jointLabels = ({
  mechanism,
  index,
  leg,
}: Pick<LegContext, 'mechanism' | 'index' | 'leg'>): string[] =>
  mechanism.legs[index].joints.map((_, k) => jointSymbol(leg.first + k).text);

export const partial = (of: Notation, by: Notation): Notation =>
  both(`d ${of.text} / d ${by.text}`, `\\frac{\\partial\\,${of.tex}}{\\partial ${by.tex}}`);

export const vecOf = ({ text, tex }: Notation): Notation => both(`vec(${text})`, `\\operatorname{vec}${tex}`);

export const equation = (...sides: Notation[]): Notation => joined(sides, both(' = '));

export function legSection(
  { mechanism, index }: LegContext,
  section: Omit<Section, 'leg' | 'notes'> & { notes?: string[] },
): Section {
  const title = `Leg ${index + 1} (${mechanism.legs[index].type}): ${section.title}`;
  return { notes: [], ...section, title, leg: index };
}

const rowsOf = ({ rotation, position }: Frame): Expr[][] => rotation.map((row, i) => [...row, position[i]]);

const productOf = (factors: Notation[]): Notation => (factors.length > 0 ? joined(factors) : both('I'));

/** Links are numbered through the whole robot, as the joints are. */
const firstLink = ({ mechanism, index }: LegContext): number =>
  mechanism.legs.slice(0, index).reduce((count, { chain }) => count + chain.length, 1);

export function forwardSection(context: LegContext): Section {
  const { mechanism, index, leg, write, transforms } = context;
  const declared = mechanism.legs[index];
  const { foot, links, end } = leg.product;
  const start = firstLink(context);
  const last = start + links.length - 1;
  const base = symbol('B', index + 1);
  const mount = productOf(transforms.motions([...mechanism.base, ...declared.base]));
  const quantities: Quantity[] = [
    write.matrix(
      { name: base, meaning: "the leg's base in the world", formula: mount, naming: 'long' },
      rowsOf(foot),
    ),
  ];
  links.forEach(({ joint, value, transform }, k) => {
    const n = start + k;
    const terms: [Notation, Expr][] = [
      [symbol('s', n), sin(value)],
      [symbol('c', n), cos(value)],
    ];
    quantities.push(
      write.matrix(
        {
          name: symbol('T', n),
          meaning: `link ${n} in the frame before it, moved by ${declared.joints[joint.coordinate].name}`,
          formula: transforms.joint(joint, leg.first),
          terms: joint.type === 'R' ? terms : [],
          naming: 'long',
        },
        rowsOf(transform),
      ),
    );
  });
  const platform = joined(transforms.motions(declared.platform));
  const tip = productOf([
    ...transforms.motions(declared.tip),
    ...(platform.text ? [both(`inverse(${platform.text})`, `\\left(${platform.tex}\\right)^{-1}`)] : []),
    ...transforms.motions(mechanism.tool),
  ]);
  quantities.push(
    write.matrix(
      {
        name: symbol('S', last),
        meaning: `the end effector E in the frame of link ${last}`,
        formula: tip,
        naming: 'long',
      },
      rowsOf(links[links.length - 1].rest),
    ),
    ...links.map(({ frame }, k) => {
      const n = start + k;
      const formula = joined([k === 0 ? base : symbol('F', n - 1), symbol('T', n)]);
      return write.matrix(
        { name: symbol('F', n), meaning: `link ${n} in the world`, formula },
        rowsOf(frame),
      );
    }),
  );
  const [whole, n] = [`F${last} S${last}`, index + 1];
  quantities.push(
    write.vector(
      { name: symbol('r', n), meaning: `the position of E, from ${whole}`, rows: XYZ, naming: 'all' },
      end.position,
    ),
    write.matrix(
      { name: symbol('R', n), meaning: `the rotation of E, from ${whole}`, naming: 'all' },
      end.rotation,
    ),
  );
  return legSection(context, { title: 'forward kinematics', stage: 'fk', quantities });
}

export function ratesSection(context: LegContext): Section {
  const { index, leg, write } = context;
  const { links, positionRates, rotationRates } = leg.product;
  const start = firstLink(context);
  const rests = links.slice(0, -1).map(({ rest }, k) => ({ rest, n: start + k }));
  const rates = (stem: string, of: Notation, meaning: string, rows: string[]) => ({
    name: symbol(stem, index + 1, BY_JOINTS),
    formula: partial(of, BY_JOINTS),
    ...{ meaning, rows, columns: jointLabels(context), sparsity: 'too' as const },
  });
  const quantities = [
    ...rests.reverse().map(({ rest, n }) => {
      const formula = joined([symbol('T', n + 1), symbol('S', n + 1)]);
      const meaning = `E in the frame of link ${n}`;
      return write.matrix({ name: symbol('S', n), meaning, formula }, rowsOf(rest));
    }),
    write.matrix(rates('r', symbol('r', index + 1), "the position by the leg's joints", XYZ), positionRates),
    write.matrix(
      rates('R', vecOf(symbol('R', index + 1)), "the stacked rotation by the leg's joints", VEC_LABELS),
      rotationRates,
    ),
  ];
  const notes = [
    "By the product rule, link k adds F(k-1) T'(k) S(k) to its joint's column, where T' is the derivative of T.",
  ];
  return legSection(context, {
    title: 'derivatives of the forward kinematics',
    stage: 'factors',
    notes,
    quantities,
  });
}
