import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadModel, parseModel } from '../../generator/readers/load.js';
import { modelToYaml } from '../../generator/writers/model-to-yaml.js';
import {
  endOf,
  expectClose,
  frame,
  refusal,
  rx,
  ry,
  rz,
  scratchFiles,
  shift,
  spin,
  urdf,
  urdfJoint as joint,
} from './helpers.js';

const Z = '<axis xyz="0 0 1"/>';
const limit = (lower, upper, velocity = 1) =>
  `<limit lower="${lower}" upper="${upper}" velocity="${velocity}"/>`;
const single = (type, inner) => parseModel(urdf(joint('j', type, 'a', 'b', inner)));
const namesOf = (model) => model.legs.flatMap(({ joints }) => joints.map(({ name }) => name));

/** Checks the model, and the model file that is written from it. */
function expectEnd(model, q, ...factors) {
  const imported = parseModel(modelToYaml(model));
  for (const read of [model, imported]) expectClose(endOf(read, q), frame(...factors));
  expect(namesOf(imported)).toEqual(namesOf(model));
}

describe('defaults', () => {
  it('the axis is x', () => {
    expectEnd(single('prismatic', `<origin xyz="2 0 0"/>${limit(0, 1)}`), [0.5], shift(2.5, 0, 0));
  });

  it('a missing part of the origin is zero', () => {
    expectEnd(single('continuous', Z), [1], rz(1));
    expectEnd(single('continuous', `<origin xyz="1 2 3"/>${Z}`), [1], shift(1, 2, 3), rz(1));
    expectEnd(single('continuous', `<origin rpy=".1 .2 .3"/>${Z}`), [1], rz(0.3), ry(0.2), rx(0.1), rz(1));
  });

  it('a missing end of the limits is zero, and missing limits get a hint', () => {
    expect(single('revolute', '<limit upper="2" velocity="3"/>').legs[0].joints).toMatchObject([
      { name: 'j', min: 0, max: 2, maxSpeed: 3, actuated: true },
    ]);
    expect(single('revolute', '').hints).toEqual([expect.stringContaining('joint "j": no <limit>')]);
    expect(single('revolute', '<limit velocity="1"/>').hints).toEqual([
      expect.stringContaining('no room to move'),
    ]);
  });

  it('a continuous joint is unlimited, and so is a speed of 0', () => {
    expect(single('continuous', limit(0, 0, 0)).legs[0].joints).toMatchObject([
      { type: 'R', min: -Infinity, max: Infinity, maxSpeed: Infinity },
    ]);
  });
});

it.each([
  ['0 0 -1', [0, 0, -1]],
  ['0 2.5 0', [0, 1, 0]],
  ['0.6 -0.0 -0.8', [0.6, 0, -0.8]],
])('normalises the axis %s', (text, axis) => {
  const model = single('continuous', `<axis xyz="${text}"/>`);
  expect(model.legs[0].chain[0].axis).toEqual(axis);
  expectEnd(model, [0.7], spin(axis, 0.7));
});

it('snaps a right angle only when it is one but for rounding', () => {
  const model = single('continuous', '<origin rpy="1.57079632679 1.5708 0"/>');
  expect(model.legs[0].chain[0].origin.map(({ value }) => value)).toEqual([1.5708, Math.PI / 2]);
  expect(model.hints).toEqual([expect.stringContaining('1.5708 rad: close to')]);
});

describe('mimic joints', () => {
  const follower = (name, parent, child, law, more = '') =>
    joint(
      name,
      'revolute',
      parent,
      child,
      `<origin xyz="1 0 0"/>${Z}<mimic ${law}/>${more || limit(-99, 99, 99)}`,
    );

  it('fold into a leader on the chain, even a later one', () => {
    const model = parseModel(
      urdf(
        follower('copy', 'a', 'b', 'joint="lead"'),
        joint('between', 'continuous', 'b', 'c'),
        joint('lead', 'continuous', 'c', 'd', Z),
        follower('geared', 'd', 'e', 'joint="copy" multiplier="-2" offset="0.1"'),
      ),
    );
    expect(namesOf(model)).toEqual(['between', 'lead']);
    expectEnd(model, [0.2, 0.3], shift(1, 0, 0), rz(0.3), rx(0.2), rz(0.3), shift(1, 0, 0), rz(-0.5));
  });

  it('make a leader off the chain a coordinate, through other mimic joints', () => {
    const text = urdf(
      joint('motor', 'prismatic', 'a', 'nut', limit(-1, 1)),
      follower('gear', 'a', 'wheel', 'joint="motor" multiplier="3" offset="1"'),
      follower('finger', 'a', 'b', 'joint="gear" multiplier="2" offset="0.5"'),
      joint('roll', 'continuous', 'b', 'c'),
    );
    const model = parseModel(text, { tipLink: 'c' });
    expect(model.legs[0].joints).toMatchObject([
      { name: 'motor', type: 'P', min: -1, max: 1 },
      { name: 'roll' },
    ]);
    expectEnd(model, [0.1, 0.4], shift(1, 0, 0), rz(2 * 1.3 + 0.5), rx(0.4));
  });

  it('pass their limits to the leader, unless nothing would be left', () => {
    const pair = (own) =>
      parseModel(
        urdf(
          joint('lead', 'revolute', 'a', 'b', limit(0, 2, 5)),
          follower('f', 'b', 'c', 'joint="lead" multiplier="-2"', own),
        ),
      );
    expect(pair(limit(-1, 1, 4)).legs[0].joints).toMatchObject([{ min: 0, max: 0.5, maxSpeed: 2 }]);
    expect(pair(limit(0, 2)).legs[0].joints).toMatchObject([{ min: 0, max: 2 }]);
    expect(pair(limit(0, 2)).hints).toEqual([expect.stringContaining("only the leader's own apply")]);
  });
});

describe('a tree', () => {
  const text = urdf(
    joint('toe', 'fixed', 'left', 'foot', '<origin xyz="0 0 -1"/><axis xyz="0 0 0"/>'),
    joint('hipLeft', 'continuous', 'body', 'left', `<origin xyz="0 1 0" rpy="0.5 0 0"/>${Z}`),
    joint('hipRight', 'prismatic', 'body', 'right', `<origin xyz="0 -1 0"/>${limit(0, 1)}`),
    joint('free', 'floating', 'world', 'body'),
    '<transmission name="t"><joint name="hipLeft"/></transmission>',
  );

  it('is read in any order, whatever lies off the chain', () => {
    const model = parseModel(text, { baseLink: 'body', tipLink: 'foot' });
    expectEnd(model, [1], shift(0, 1, 0), rx(0.5), rz(1), shift(0, 0, -1));
  });

  it('can be walked from one branch to another', () => {
    const model = parseModel(text, { baseLink: 'foot', tipLink: 'right' });
    expectEnd(model, [1, 0.3], shift(0, 0, 1), rz(-1), rx(-0.5), shift(0.3, -2, 0));
  });

  it('has no tip on a branch that is fixed to the base', () => {
    expect(
      namesOf(parseModel(urdf(joint('m', 'fixed', 'a', 'mount'), joint('j', 'continuous', 'a', 'b')))),
    ).toEqual(['j']);
  });
});

it('reads XML as loosely as ROS does', () => {
  const inner = '<!-- <origin xyz="9 9 9"/> ---><Origin XYZ=" 1\t2\n−3 "/><!----- x ----->';
  const text = `\n<!-- first -->\n<?xml version="1.0"?>\n<!DOCTYPE robot>${urdf(joint('a&amp;b', 'Continuous', 'a', 'b', inner))}`;
  expectEnd(parseModel(text), [0], shift(1, 2, -3));
  expect(namesOf(parseModel(text))).toEqual(['a&b']);
});

describe('as a leg type', () => {
  const write = scratchFiles();
  write(
    'leg.urdf',
    urdf(
      joint('hip', 'revolute', 'a', 'b', Z + limit(-1, 1)),
      joint('rod', 'prismatic', 'b', 'c', limit(0, 1)),
    ),
  );
  const load = (change, file = 'leg.urdf') =>
    loadModel(
      write(
        'robot.yaml',
        `legsmith: 1
units: { length: mm, angle: deg }
legTypes:
  leg: { urdf: ${file}, tipLink: c, tip: Tz(100), joints: [${change}] }
legs: [{ type: leg, count: 2, base: Ty(500*i) }]
home: [0, 0, 0, 0, 0, 0]`,
      ),
    );

  it('keeps its SI units, and takes changes by name', () => {
    const model = load('{ name: rod, actuated: true, max: 800 }, { name: hip, min: -.inf }');
    expect(model.legs[1].joints).toMatchObject([
      { name: 'leg2_hip', actuated: false, min: -Infinity, max: 1 },
      { name: 'leg2_rod', actuated: true, min: 0, max: 0.8 },
    ]);
    expectClose(endOf(model, [1, 0.2], 1), frame(shift(0, 0.5, 0), rz(1), shift(0.2, 0, 0.1)));
  });

  it.each([
    ['{ name: knee }', 'leg.urdf', 'moving joints: "hip" and "rod"'],
    ['{ name: hip, a: 1 }', 'leg.urdf', '"a" has no meaning with "urdf"'],
    ['{ name: hip, max: -90 }', 'leg.urdf', 'above its upper limit'],
    ['{ name: hip }', 'lost.urdf', 'there is no URDF file'],
    ['{ name: hip }', 'package://robot/leg.urdf', 'not an address'],
  ])('refuses %s of %s', (change, file, cause) => {
    expect(refusal(() => load(change, file))).toMatchObject({
      line: 4,
      reason: expect.stringContaining(cause),
    });
  });
});

describe.skipIf(!existsSync('../shared/data/urdf'))('public robots', () => {
  it.each([
    ['ur5', 'base_link', 'tool0', 'RRRRRR', [0.81725, 0.19145, -0.005491]],
    ['panda', 'panda_link0', 'panda_link8', 'RRRRRRR', [0.088, 0, 0.926]],
    ['iiwa14', 'base_link', 'tool0', 'RRRRRRR', [0, 0, 1.306]],
    ['irb2400_on_rail', 'positioner_base_link', 'tool0', 'PRRRRRR', [0.94, 0, 1.455]],
    ['solo12', 'base_link', 'FL_FOOT', 'RRR', [0.1946, 0.14695, -0.32]],
  ])('%s', (name, baseLink, tipLink, types, stretched) => {
    const model = loadModel(`../shared/data/urdf/${name}.urdf`, { baseLink, tipLink });
    const { joints } = model.legs[0];
    expect(joints.map(({ type }) => type).join('')).toBe(types);
    expectClose(endOf(model, Array(joints.length).fill(0)).slice(0, 3), stretched, 1e-9);
    const q = joints.map((_, k) => Math.sin(k + 1));
    expectClose(endOf(parseModel(modelToYaml(model)), q), endOf(model, q));
  });
});
