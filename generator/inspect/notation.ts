// How names and a model's transforms are written, as text and as LaTeX.
import { scalarExpr } from '../kinematics/chain.js';
import { jointValue } from '../kinematics/forward.js';
import { POSE_LABELS } from '../mechanism/tasks.js';
import type { ChainJoint, Mechanism, Motion, Transform } from '../mechanism/mechanism.js';
import { type Expr, Graph } from '../symbolic/graph.js';
import { mathjs } from '../support/mathjs.js';
import { numberTex, numberText, printTex, printText, toMathjs } from '../symbolic/to-mathjs.js';
import type { Notation } from '../symbolic/worksheet.js';
import { texText } from './tex-text.js';

/** The significant digits of numbers that people read. The mathjs and JSON forms keep all. */
export const DIGITS = 6;

export const both = (text: string, tex = text): Notation => ({ text, tex });

/** The parts one after the other. */
export const joined = (parts: Notation[], between = both(' ', '\\,')): Notation =>
  both(parts.map(({ text }) => text).join(between.text), parts.map(({ tex }) => tex).join(between.tex));

/** Such as `R1`; with `by`, such as `dR1dq`, the derivative by that. */
export function symbol(stem: Notation | string, index: number | string, by?: Notation): Notation {
  const { text, tex } = typeof stem === 'string' ? both(stem) : stem;
  return by
    ? both(`d${text}${index}d${by.text}`, `${tex}^{${by.tex}}_{${index}}`)
    : both(`${text}${index}`, `${tex}_{${index}}`);
}

/** An entry of a matrix or vector whose name came from `symbol`. */
export const entryOf = ({ text, tex }: Notation, place: string): Notation =>
  both(`${text}_${place}`, tex.replace(/\}$/, `,${place.replace('_', ',')}}`));

export const jointSymbol = (index: number): Notation => symbol('q', index + 1);

export const POSE_SYMBOLS = POSE_LABELS.map((label) =>
  both(label, label.length === 1 ? label : `\\varphi_{${label[3].toLowerCase()}}`),
);

export const RESULTS = ['forward', 'residual', 'gradient', 'poseGradient'];

const TAKEN = new Set([
  ...'mod to in and xor or not end'.split(' '),
  ...'sqrt abs floor min max sin cos atan2 exp log'.split(' '),
  ...POSE_LABELS,
  ...RESULTS,
]);

function isUsable(name: string): boolean {
  const isInherited = name in Function.prototype && name !== 'length' && name !== 'name';
  if (TAKEN.has(name) || isInherited || /^(q|parameter)\d+$/.test(name)) return false;
  try {
    const node = mathjs().parse(name);
    return mathjs().isSymbolNode(node) && node.name === name;
  } catch {
    return false;
  }
}

/** Each runtime parameter under its own name, unless mathjs cannot read that or it means something else. */
export const parameterSymbols = ({ parameters }: Mechanism): Notation[] =>
  parameters
    .map(({ name }, i) => (isUsable(name) ? name : `parameter${i + 1}`))
    .map((name) => both(name, `\\textsf{${texText(name)}}`));

/** Writes a model's transforms as it declares them. */
export class TransformWriter {
  private readonly graph = new Graph();
  private readonly symbols = new Map<string, Notation>();
  private readonly parameters = new Map<string, Expr>();

  constructor(mechanism: Mechanism) {
    parameterSymbols(mechanism).forEach((notation, i) =>
      this.parameters.set(mechanism.parameters[i].name, this.input(notation)),
    );
  }

  /** One factor for each motion. */
  motions(transform: Transform): Notation[] {
    return transform.filter(({ value }) => value !== 0).map((motion) => this.motion(motion));
  }

  /** A joint's origin and its own motion. `first` is where the leg's coordinates start in `q`. */
  joint(joint: ChainJoint, first: number): Notation {
    const q: Expr[] = [];
    q[joint.coordinate] = this.input(jointSymbol(first + joint.coordinate));
    const amount = this.write(jointValue(joint, q));
    const letter = joint.type === 'R' ? 'R' : 'T';
    const along = joint.axis.filter(Boolean).length === 1 ? joint.axis.indexOf(1) : -1;
    const axis = joint.axis.map((entry) => both(numberText(entry, DIGITS), numberTex(entry, DIGITS)));
    const { text, tex } =
      along < 0 ? joined([both('['), joined(axis, both(', ')), both(']')], both('')) : both('xyz'[along]);
    const motion = both(`${letter}${text}(${amount.text})`, `\\mathrm{${letter}}_{${tex}}(${amount.tex})`);
    return joined([...this.motions(joint.origin), motion]);
  }

  private motion({ kind, value }: Motion): Notation {
    const degrees = kind[0] === 'R' && typeof value === 'number' ? (value * 180) / Math.PI : undefined;
    const { text, tex } =
      degrees === undefined
        ? this.write(scalarExpr(value, (name) => this.parameters.get(name) as Expr))
        : both(`${numberText(degrees, DIGITS)} deg`, `{${numberTex(degrees, DIGITS)}}^\\circ`);
    return both(`${kind}(${text})`, `\\mathrm{${kind[0]}}_{${kind[1]}}(${tex})`);
  }

  private input(notation: Notation): Expr {
    this.symbols.set(notation.text, notation);
    return this.graph.input(notation.text);
  }

  private write(value: Expr): Notation {
    const node = toMathjs(value, ({ op, label = '' }) =>
      op === 'input' ? { name: label, negated: false } : undefined,
    );
    const texOf = (name: string) => (this.symbols.get(name) as Notation).tex;
    return both(printText(node, DIGITS), printTex(node, texOf, DIGITS));
  }
}
