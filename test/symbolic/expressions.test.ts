import fc from 'fast-check';
import * as math from 'mathjs';
import { describe, expect, it } from 'vitest';
import { differentiate, jacobian } from '../../generator/symbolic/differentiate.js';
import { countOperations, Graph, named, nodesOf } from '../../generator/symbolic/graph.js';
import * as m from '../../generator/symbolic/matrix.js';
import * as o from '../../generator/symbolic/operations.js';
import { evaluate, substitute } from '../../generator/symbolic/substitute.js';
import { expectClose, samples } from '../rotations/support.js';

const graph = new Graph();
const [x, y] = [graph.input('x'), graph.input('y')];
const POINTS = samples(4, 2).map(([first, second]) => ({ x: first, y: second }));

// A random formula is built twice: as text for mathjs, and on the graph. Every part stays in its domain.
const positive = (a) => o.add(1.5, o.sin(a));
const SMOOTH = [
  (a, b) => [`(${a[0]} + ${b[0]})`, o.add(a[1], b[1])],
  (a, b) => [`(${a[0]} - ${b[0]})`, o.sub(a[1], b[1])],
  (a, b) => [`(${a[0]} * ${b[0]})`, o.mul(a[1], b[1])],
  (a, b) => [`(${a[0]} / (1.5 + sin(${b[0]})))`, o.div(a[1], positive(b[1]))],
  (a, b) => [`(${a[0]} / -(1.5 + sin(${b[0]})))`, o.div(a[1], o.neg(positive(b[1])))],
  (a, b) => [`((1.5 + sin(${a[0]})) ^ cos(${b[0]}))`, o.pow(positive(a[1]), o.cos(b[1]))],
  (a, b) => [`atan(${a[0]} / (1.5 + sin(${b[0]})))`, o.atan2(a[1], positive(b[1]))],
  (a) => [`(-${a[0]})`, o.neg(a[1])],
  (a) => [`(${a[0]} / (-4))`, o.div(a[1], -4)],
  (a) => [`(${a[0]} ^ 2)`, o.pow(a[1], 2)],
  (a) => [`(sin(${a[0]}) ^ 3)`, o.pow(o.sin(a[1]), 3)],
  (a) => [`abs(sin(${a[0]}) - 1.5)`, o.abs(o.sub(o.sin(a[1]), 1.5))],
  (a) => [`exp(cos(${a[0]}))`, o.exp(o.cos(a[1]))],
  ...['sqrt', 'log'].map((name) => (a) => [`${name}(1.5 + sin(${a[0]}))`, o[name](positive(a[1]))]),
  ...['tan', 'asin', 'acos', 'atan'].map((name) => (a) => [
    `${name}(0.5 * cos(${a[0]}))`,
    o[name](o.mul(0.5, o.cos(a[1]))),
  ]),
];
const KINKED = [
  ...['min', 'max'].map((name) => (a, b) => [`${name}(${a[0]}, ${b[0]})`, o[name](a[1], b[1])]),
  (a) => [`abs(${a[0]})`, o.abs(a[1])],
  (a) => [`floor(${a[0]} + 0.123)`, o.floor(o.add(a[1], 0.123))],
];

function formulas(rules, depth) {
  const leaf = fc.constantFrom(
    ['x', x],
    ['y', y],
    ['(-x)', o.neg(x)],
    ['(-y)', o.neg(y)],
    ...[0, 1, -1, 2.5].map((c) => [`(${c})`, c]),
  );
  if (depth === 0) return leaf;
  const operand = fc.oneof(
    { arbitrary: formulas(rules, depth - 1), weight: 3 },
    { arbitrary: leaf, weight: 1 },
  );
  return fc.tuple(fc.constantFrom(...rules), operand, operand).map(([rule, a, b]) => rule(a, b));
}
const draw = (rules, depth, numRuns) => fc.sample(fc.noBias(formulas(rules, depth)), { seed: 1, numRuns });

function expectAgreement(expression, tree) {
  for (const point of POINTS) {
    const expected = tree.evaluate({ ...point });
    expectClose(evaluate([expression], point), expected, 1e-12 * (1 + Math.abs(expected)));
  }
}

describe('simplification', () => {
  it('keeps the value that mathjs computes from the text', () => {
    for (const [text, expression] of draw([...SMOOTH, ...KINKED], 4, 300))
      expectAgreement(expression, math.parse(text));
    for (const [text, expression] of draw(SMOOTH.slice(0, 3), 3, 300))
      expectAgreement(expression, math.parse(text));
  });

  it('folds zeros, ones and signs', () => {
    expect([o.mul(x, 0), o.sub(x, x), o.add(o.neg(x), x), o.div(0, x)]).toEqual([0, 0, 0, 0]);
    for (const same of [o.mul(1, x), o.add(x, 0), o.div(x, 1), o.neg(o.neg(x)), o.min(x, x)])
      expect(same).toBe(x);
    expect(o.mul(o.neg(x), o.neg(y))).toBe(o.mul(y, x));
    expect(o.sub(y, x)).toBe(o.neg(o.sub(x, y)));
    expect(o.cos(o.neg(x))).toBe(o.cos(x));
  });

  it('never reassociates, which would undo deliberate rounding', () => {
    expect(evaluate([o.sub(o.add(x, 2 ** 52), 2 ** 52)], { x: 2.3 })).toEqual([2]);
  });
});

describe('masks', () => {
  it('compare exactly over their stated range', () => {
    for (const size of [1e-220, 1e-9, 1, 1e99]) {
      const at = (a, b) =>
        evaluate([o.ge(x, y), o.signOf(x), o.select(o.ge(x, y), 0.1, 0.7)], { x: a, y: b });
      expect([at(size, 0), at(-size, 0), at(size, size)]).toEqual([
        [1, 1, 0.1],
        [0, -1, 0.7],
        [1, 1, 0.1],
      ]);
    }
    expect(evaluate([o.signOf(x), o.clamp(y, -1, 1)], { x: -0, y: 3 })).toEqual([1, 1]);
  });
});

describe('derivatives', () => {
  it('agree with those of mathjs', () => {
    for (const [text, expression] of draw(SMOOTH, 3, 150)) {
      const [row] = jacobian([expression], [x, y]);
      ['x', 'y'].forEach((name, i) =>
        expectAgreement(row[i], math.derivative(text, name, { simplify: false })),
      );
    }
  });

  it('follow the active side of a kink, and ignore masks', () => {
    const roots = [o.min(x, y), o.max(x, y), o.abs(x), o.floor(x), o.select(o.ge(x, y), x, y)];
    const rates = differentiate(
      roots,
      new Map([
        [x, 2],
        [y, 3],
      ]),
    );
    expectClose(evaluate(rates, { x: -0.5, y: 1 }), [2, 3, -2, 0, 3]);
    expectClose(evaluate(rates, { x: 1.5, y: 1 }), [3, 2, 2, 0, 2]);
  });
});

describe('the graph', () => {
  it('counts a shared expression once, and lists operands first', () => {
    const product = o.mul(x, y);
    const root = o.add(o.sin(product), o.mul(y, x));
    expect(countOperations([root, product])).toBe(3);
    expect(nodesOf([root]).map(({ op }) => op)).toEqual(['input', 'input', 'mul', 'sin', 'add']);
  });

  it('keeps the first name of a value, and names a negation by its operand', () => {
    const [first, second] = [o.mul(17, x), o.mul(19, x)];
    named('later', named('reach', first));
    named('depth', o.neg(second));
    expect([first.label, second.label]).toEqual(['reach', 'depthNeg']);
  });

  it('simplifies and keeps names as it substitutes', () => {
    const root = named('lever', o.add(o.mul(x, y), o.mul(23, o.mul(o.exp(y), x))));
    const [image] = substitute([root], (node) => (node === y ? 0 : undefined));
    expect(image).toBe(o.mul(23, x));
    expect(image.label).toBe('lever');
  });

  it('names an input that has no value', () =>
    expect(() => evaluate([o.add(x, y)], { x: 1 })).toThrow(/input y/));
});

describe('matrices', () => {
  it('compute what mathjs computes', () => {
    const [a, b, ...rows] = samples(4, 3);
    expectClose(
      [m.plus(a, b), m.minus(a, b), m.scaled(2, a)],
      [math.add(a, b), math.subtract(a, b), math.multiply(2, a)],
    );
    expectClose(
      [m.dot(a, b), m.norm(a), m.unit(a)],
      [math.dot(a, b), math.norm(a), math.divide(a, math.norm(a))],
    );
    expectClose([m.cross(a, b), m.apply(m.skew(a), b)], [math.cross(a, b), math.cross(a, b)]);
    expectClose(m.multiply(m.transpose(rows), [a, b]), math.multiply(math.transpose(rows), [a, b]));
    expect(m.multiply(rows, m.identity(3))).toEqual(rows);
  });
});
