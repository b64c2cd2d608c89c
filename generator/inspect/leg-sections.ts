// A leg's motion: its forward kinematics, and the derivatives of that.
import { legProduct, type LegProduct } from '../derive/stacked/leg-product.js';
import { VEC_LABELS } from '../derive/stacked/stacking.js';
import { transformFrame } from '../kinematics/chain.js';
import { type Frame, mapFrame, snap } from '../kinematics/frame.js';
import type { TreeLeg } from '../mechanism/legs.js';
import type { Expr } from '../symbolic/graph.js';
import { cos, sin } from '../symbolic/operations.js';
import type { Notation } from '../symbolic/worksheet.js';
import { frameRows, type LegSet } from './leg-set.js';
import { both, BY_JOINTS, joined, partial, type Subscript, symbol, vecOf, XYZ } from './notation.js';
import type { Draft, Section } from './sheet.js';

export const frameDraft = (name: Notation, meaning: string, frame: Frame, more?: Partial<Draft>): Draft => ({
  ...{ name, meaning, entries: frameRows(frame) },
  ...more,
});

export const sinCosTerms = (index: Subscript, angle: Expr): [Notation, Expr][] => [
  [symbol('s', index), sin(angle)],
  [symbol('c', index), cos(angle)],
];

export function endDrafts(set: LegSet, { position, rotation }: Frame): Draft[] {
  const last = set.link(set.members[0].chain.length - 1);
  const whole = joined([symbol('F', last), symbol('S', last)]).text;
  const common = { naming: 'all', isOutcome: true } as const;
  return [
    {
      ...common,
      name: symbol('r', set.index),
      meaning: `the position of E, from ${whole}`,
      rows: XYZ,
      entries: position,
    },
    {
      ...common,
      name: symbol('R', set.index),
      meaning: `the rotation of E, from ${whole}`,
      entries: rotation,
    },
  ];
}

export const VALUES_NOTE =
  'The table has what differs between these legs. --leg N writes one with its numbers in place.';

const declaredTransforms = ({ base, chain, end }: TreeLeg) => [
  base,
  ...chain.map(({ origin }) => origin),
  end,
];

/** In the frames that the model declares. */
export function forwardKinematics(set: LegSet): LegProduct & { section: Section<Draft> } {
  const { inputs, members, q } = set;
  const [{ chain, joints }] = members;
  const label = (k: number) => set.linkNumber(k);
  const last = chain.length - 1;
  const names = [
    symbol('B', set.index),
    ...chain.map((_, k) => symbol('C', set.link(k))),
    symbol('S', set.link(last)),
  ];
  const transforms = members.map(declaredTransforms);
  const fixed = names.map((name, k) => {
    const frames = transforms.map((own) => mapFrame(transformFrame(own[k], inputs.parameter), snap));
    return set.sharedFrame(frames, name);
  });
  // Where the legs declare a transform differently, there is no one formula for it.
  const declared = names.map((_, k) => {
    const all = transforms.map((own) => inputs.motions(own[k]));
    return all.every((factors) => joined(factors).text === joined(all[0]).text) ? all[0] : undefined;
  });
  const fixedDraft = (k: number, meaning: string): Draft => {
    const factors = declared[k];
    const formula = factors && (factors.length > 0 ? joined(factors) : both('I'));
    return frameDraft(names[k], meaning, fixed[k], { formula, naming: 'long' });
  };

  const product = legProduct(chain, fixed, q);
  const quantities = [
    fixedDraft(0, "the leg's base in the world"),
    ...product.links.flatMap(({ joint, value, transform }, k) => {
      const mover = set.isShared ? set.joints[joint.coordinate] : joints[joint.coordinate].name;
      return [
        ...(declared[k + 1] ? [] : [fixedDraft(k + 1, `the origin of joint ${label(k)}`)]),
        frameDraft(
          symbol('T', set.link(k)),
          `link ${label(k)} in the frame before it, moved by ${mover}`,
          transform,
          {
            formula: joined([...(declared[k + 1] ?? [names[k + 1]]), inputs.jointMotion(joint, q)]),
            terms: joint.type === 'R' ? sinCosTerms(set.link(k), value) : [],
            naming: 'long',
          },
        ),
      ];
    }),
    fixedDraft(last + 2, `the end effector E in the frame of link ${label(last)}`),
    ...product.links.map(({ frame }, k) => {
      const formula = joined([k === 0 ? names[0] : symbol('F', set.link(k - 1)), symbol('T', set.link(k))]);
      return frameDraft(symbol('F', set.link(k)), `link ${label(k)} in the world`, frame, { formula });
    }),
    ...endDrafts(set, product.end),
  ];
  const notes = set.isShared ? [VALUES_NOTE] : [];
  const section = { ...set.heading(), topic: 'forward kinematics', notes, quantities, tables: set.tables() };
  return { ...product, section: { ...section, stage: 'fk' } };
}

export function ratesSection(
  set: LegSet,
  { links, positionRates, rotationRates }: LegProduct,
): Section<Draft> {
  const rests = links.slice(0, -1).map(({ rest }, k) => {
    const formula = joined([symbol('T', set.link(k + 1)), symbol('S', set.link(k + 1))]);
    return frameDraft(symbol('S', set.link(k)), `E in the frame of link ${set.linkNumber(k)}`, rest, {
      formula,
    });
  });
  const rates = (stem: string, of: Notation, what: string, rows: string[], entries: Expr[][]): Draft => ({
    name: symbol(stem, set.index, BY_JOINTS),
    formula: partial(of, BY_JOINTS),
    meaning: `the ${what} by the leg's joints`,
    ...{ rows, columns: set.joints, entries, countsZeros: true, isOutcome: true },
  });
  return {
    ...set.heading(),
    topic: 'derivatives of the forward kinematics',
    stage: 'factors',
    notes: [
      "By the product rule, link k adds F(k-1) T'(k) S(k) to its joint's column, where T' is the derivative of T.",
    ],
    quantities: [
      ...rests.reverse(),
      rates('r', symbol('r', set.index), 'position', XYZ, positionRates),
      rates('R', vecOf(symbol('R', set.index)), 'stacked rotation', VEC_LABELS, rotationRates),
    ],
  };
}
