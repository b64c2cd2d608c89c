import fc from 'fast-check';
import katex from 'katex';
import { describe, expect, it } from 'vitest';
import { Graph, isNode } from '../../generator/symbolic/graph.js';
import { fromMathjs, Piece } from '../../generator/symbolic/mathjs.js';
import * as op from '../../generator/symbolic/operations.js';
import { evaluate } from '../../generator/symbolic/substitute.js';
import { printTex, printText } from '../../generator/symbolic/to-mathjs.js';
import { Worksheet } from '../../generator/symbolic/worksheet.js';
import { mathjs } from '../../generator/support/mathjs.js';

const VALUES = { a: 0.731, b: -1.377, c: 2.113 };
const positive = (value) => op.add(op.square(value), 0.5);
const BUILDERS = [
  ...[op.add, op.sub, op.sub, op.mul, op.mul, op.neg, op.square, op.abs, op.min, op.max, op.sin, op.cos],
  (x, y) => op.div(x, positive(y)),
  (x, y) => op.div(x, op.div(positive(x), op.neg(positive(y)))),
  (x, y) => op.atan2(x, positive(y)),
  (x, y) => op.pow(positive(x), op.sin(y)),
  (x, y) => op.ge(x, op.add(y, 0.01234)),
  (x) => op.signOf(op.add(x, 0.01234)),
  (x) => op.floor(op.add(x, 0.01234)),
  (x) => op.log(op.sqrt(positive(x))),
  (x) => op.exp(op.cos(x)),
];

/** Random values, each built from earlier ones, on a worksheet that knows the inputs. */
function build(steps) {
  const graph = new Graph();
  const inputs = Object.keys(VALUES).map((name) => graph.input(name));
  const pool = [0.3, -2, ...inputs];
  for (const [kind, i, j] of steps)
    pool.push(BUILDERS[kind](pool.at(-1 - (i % pool.length)), pool.at(-1 - (j % pool.length))));
  const worksheet = new Worksheet(pool, new Set(Object.keys(VALUES)));
  for (const input of inputs) worksheet.declare(input, { text: input.label, tex: input.label });
  return { pool, worksheet };
}

describe('mathjs and the graph', () => {
  it('what is written down evaluates in mathjs to what the graph gives, and typesets', () => {
    const steps = fc.array(fc.tuple(fc.nat(BUILDERS.length - 1), fc.nat(5), fc.nat(12)), {
      minLength: 12,
      maxLength: 16,
    });
    const property = fc.property(steps, (chosen) => {
      const { pool, worksheet } = build(chosen);
      const scope = { ...VALUES };
      pool.forEach((value, i) => {
        const written = worksheet.express(value);
        if (i % 4 === 0 && isNode(value)) worksheet.define({ text: `n${i}`, tex: `n_{${i}}` }, value);
        for (const { name, value } of worksheet.takeDefinitions())
          scope[name] = mathjs().evaluate(printText(value), scope);
        const [expected] = evaluate([value], VALUES);
        const error = Math.abs(mathjs().evaluate(printText(written), scope) - expected);
        expect(error, printText(written)).toBeLessThan(1e-10 * Math.max(1, Math.abs(expected)));
        if (i === pool.length - 1)
          katex.renderToString(printTex(written, worksheet.texOf), { strict: 'error' });
      });
    });
    fc.assert(property, { seed: 1, numRuns: 120 });
  });

  it('writes signs and coefficients as a person would', () => {
    const { pool, worksheet } = build([]);
    const [a, b, c] = pool.slice(2);
    const text = (value, digits) => printText(worksheet.express(value), digits);
    expect(text(op.sub(op.mul(c, c), a))).toBe('c ^ 2 - a');
    expect(text(op.mul(a, op.sub(c, b)))).toBe('a * (c - b)');
    expect(text(op.mul(op.mul(-2, a), op.mul(b, 0.25)))).toBe('-0.5 * a * b');
    expect(text(op.mul(Math.PI, a))).toBe('3.141592653589793 * a');
    expect(text(op.mul(Math.PI, a), 3)).toBe('3.14 * a');
  });

  it('differentiates a piece', () => {
    const piece = new Piece('a * sin(b) / sqrt(a^2 + 1)');
    const { a, b } = VALUES;
    expect(piece.partial('a', VALUES)).toBeCloseTo(Math.sin(b) / (a * a + 1) ** 1.5, 14);
    expect(piece.partial('b', VALUES)).toBeCloseTo((a * Math.cos(b)) / Math.hypot(a, 1), 14);
    expect(piece.partial('c', VALUES)).toBe(0);
  });

  it('refuses what the graph cannot hold', () => {
    expect(() => fromMathjs(mathjs().parse('gamma(a)'), VALUES)).toThrow('no operation gamma');
    expect(() => fromMathjs(mathjs().parse('constructor'), VALUES)).toThrow('no value for constructor');
  });
});
