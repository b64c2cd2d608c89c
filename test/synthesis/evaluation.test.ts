import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadModel } from '../../generator/readers/load.js';
import { modelToYaml } from '../../generator/writers/model-to-yaml.js';
import { liveDefinition } from '../../generator/compile/compile.js';
import { planPackage } from '../../generator/compile/plan.js';
import { createReference } from '../../generator/reference/index.js';
import { baselineCondition } from '../../generator/synthesis/dimensions/baseline.js';
import { modelCandidate } from '../../generator/synthesis/dimensions/candidate.js';
import { Evaluator, FINAL } from '../../generator/synthesis/dimensions/evaluate.js';
import { mountSpacing } from '../../generator/synthesis/dimensions/mounts.js';
import { frontOf, spreadOut } from '../../generator/synthesis/dimensions/pareto.js';
import { Probe } from '../../generator/synthesis/dimensions/probe.js';
import { searchDimensions } from '../../generator/synthesis/dimensions/search.js';
import { confirm } from '../../generator/synthesis/output/confirm.js';
import { modelPath, studies } from './support.js';

const { load, folder } = studies();
/** No check but at the path's poses, however far the joints move. */
const BLIND = { stations: 1, longestStep: Infinity, reserve: 0 };
const M2_HOME = [0, 0, 0.4, 0, 0, 0];

/** Judges a model as it is, from its home. */
async function judge(file, keys, care = FINAL) {
  const constraints = { linkRadius: 0.001, ...keys.constraints };
  const study = await load({
    task: '3T1R',
    models: [{ file: file.includes('.') ? file : modelPath(file) }],
    search: { samples: 1 },
    ...keys,
    constraints,
  });
  const candidate = modelCandidate(study, study.models[0]);
  const samples = [];
  const design = { values: [], joints: candidate.analysis.home, turn: 0 };
  return { ...new Evaluator(study, candidate).judge(design, care, samples), samples, study };
}

describe('the figures of a design', () => {
  it('are those of the 4-RUU robot', async () => {
    const { figures, samples } = await judge('m2-four-ruu', {
      path: [M2_HOME, [0.05, -0.03, 0.44, 0, 0, 10]],
    });
    expect(samples[0].condition).toBeCloseTo(8.33255, 5);
    expect(figures.condition).toBeCloseTo(9.622942, 5);
    expect(figures.legLength).toBeCloseTo(0.3 + 0.6, 12);
    // The base joints and the platform span the box, and the links' radius is added all round.
    expect(figures.installationSpace).toBeCloseTo(1.402 * 1.402 * 0.442, 9);
  });

  it("count a slider's stroke", async () => {
    const { figures } = await judge('m3-four-puu', {
      path: [
        [0, 0, 0.7],
        [0, 0, 0.9],
      ],
    });
    expect(figures.legLength).toBeCloseTo(0.6 + 0.20684173 + 0.2, 7);
  });

  it("use a free turn, up to the hexapod's nearest minimum and not the lower one beyond a singularity", async () => {
    const { figures } = await judge('hexapod', {
      task: '3T2R',
      path: [[0.05, 0.03, 0.6, 30, -30, 0]],
      constraints: { selfCollision: false },
    });
    expect(figures.condition).toBeCloseTo(56.081682, 5);
  });

  it('come from a motion without jumps', async () => {
    const path = [M2_HOME, [0.1, 0.05, 0.45, 0, 0, 20], [-0.1, 0.05, 0.35, 0, 0, 20]];
    const [free, fixed] = [
      await judge('m2-four-ruu', { task: '3T0*R', path }),
      await judge('m2-four-ruu', { path }),
    ];
    const steps = free.samples
      .slice(1)
      .flatMap(({ q }, i) => q.map((value, k) => Math.abs(value - free.samples[i].q[k])));
    expect(Math.max(...steps)).toBeLessThanOrEqual(0.05);
    expect(free.figures.condition).toBeLessThan(fixed.figures.condition);
  });
});

describe('a singularity between two checks', () => {
  const lax = { maxCondition: 1e9, singularityMargin: 1e-9, selfCollision: false };

  it('of type II is found: M1 has one at 29.2 degrees', async () => {
    const turnTo = (phiZ) =>
      judge(
        'm1-four-rrrrr',
        {
          path: [
            [0, 0, 0.35, 0, 0, 0],
            [0, 0, 0.35, 0, 0, phiZ],
          ],
          constraints: lax,
        },
        BLIND,
      );
    expect((await turnTo(28)).violation).toBe(0);
    expect(await turnTo(31)).toMatchObject({ obstacle: 'singularity', samples: { length: 2 } });
  });

  it("of type I is found: a hexapod's spherical joint turns over, which the actuators do not feel", () => {
    const definition = liveDefinition(planPackage(loadModel(modelPath('hexapod')), { tasks: ['3T3R'] }));
    const probe = new Probe(definition, {});
    const home = Float64Array.from(definition.model.home);
    const over = home.map((value, k) => (k === 4 ? -value : k === 3 || k === 5 ? value + Math.PI : value));
    probe.clearance(home);
    const readings = [home, home, over].map((q) => probe.read(q));
    expect(readings.map(({ hasCrossed }) => hasCrossed)).toEqual([false, false, true]);
    expect(readings[2].condition).toBeCloseTo(107.469989, 4);
  });

  it('of the constraints is found: the platform of a 3-UPU can turn where the three legs lie in a plane', async () => {
    const file = join(folder, 'upu.yaml');
    // The sliders are not the actuators, so that the manipulator Jacobian does not give it away.
    writeFileSync(
      file,
      `
      legsmith: 1
      units: { angle: deg }
      legTypes:
        upu:
          convention: mdh
          joints: [{ type: R, actuated: true }, { type: R, alpha: 90 }, { type: P, alpha: 90 }, { type: R, alpha: 90 }, { type: R, alpha: 90 }]
      legs: [{ type: upu, count: 3, base: Rz(120*i) Tx(0.6) Rx(90), platform: Rz(120*i) Tx(0.2) Rx(90), home: [140, 90, 0.5, 90, 140] }]
      home: [0, 0, 0.1, 0, 0, 0]`,
    );
    const sinkTo = (z) =>
      judge(
        file,
        {
          task: '3T0R',
          path: [
            [0, 0, 0.1],
            [0, 0, z],
          ],
          constraints: lax,
        },
        BLIND,
      );
    expect((await sinkTo(0.02)).violation).toBe(0);
    expect((await sinkTo(-0.03)).obstacle).toBe('singularity');
  });
});

describe('a constraint', () => {
  const path = [M2_HOME, [0.05, -0.03, 0.44, 0, 0, 10]];

  it.each([
    ['condition', { maxCondition: 9.6 }, { maxCondition: 9.7 }],
    ['legLength', { maxLegLength: '899 mm' }, { maxLegLength: '901 mm' }],
    ['installationSpace', { maxInstallationSpace: 0.86 }, { maxInstallationSpace: 0.87 }],
    // Leg 4 goes from -117.8 to -132.6 degrees.
    ['travel', { maxTravel: { actuated: 14.5 } }, { maxTravel: { actuated: 15 } }],
    ['margin', { singularityMargin: 0.9 }, { singularityMargin: 0.05 }],
    ['selfCollision', { linkRadius: 0.14 }, { linkRadius: 0.14, selfCollision: false }],
  ])('on %s holds', async (obstacle, tight, loose) => {
    expect((await judge('m2-four-ruu', { path, constraints: tight })).obstacle).toBe(obstacle);
    expect((await judge('m2-four-ruu', { path, constraints: loose })).violation).toBe(0);
  });

  it("on reach and on a model's limits holds", async () => {
    expect((await judge('m2-four-ruu', { path: [M2_HOME, [0.5, 0, 0.4, 0, 0, 0]] })).obstacle).toBe('reach');
    const descent = [0.6, 0.45].map((z) => [0.05, 0.03, z, 30, -30, 0]);
    expect((await judge('hexapod', { task: '3T3R', path: descent })).obstacle).toBe('jointLimits');
  });

  it('keeps rails and couplings apart', () => {
    const m3 = loadModel(modelPath('m3-four-puu'));
    expect(mountSpacing(m3, () => NaN, [0, 1])).toBeCloseTo(2 * 0.2 * Math.sin(Math.PI / 12), 12);
    const inwards = {
      ...m3,
      legs: m3.legs.map((leg) => ({ ...leg, base: [...leg.base, { kind: 'Ry', value: -Math.PI / 2 }] })),
    };
    expect(mountSpacing(inwards, () => NaN, [0.1, 0.45])).toBeCloseTo(0.05 * Math.SQRT2, 12);
  });
});

describe('the search', () => {
  it('finds the best value of a parameter, as a scan with the reference implementation does', async () => {
    const models = [{ file: modelPath('planar-three-rrr'), vary: { rPlatform: [0.05, 0.45] } }];
    const study = await load({
      ...{ task: '2T1R', path: [[0, 0, 0]], models, objectives: ['condition'] },
      ...{ constraints: { linkRadius: 0.001 }, search: { population: 12, generations: 15 } },
    });
    const { front } = searchDimensions(new Evaluator(study, modelCandidate(study, study.models[0])), 1);
    const { mechanism, analysis } = study.models[0];
    let q = analysis.home;
    const scan = Array.from({ length: 7 }, (_, i) => {
      const reference = createReference(mechanism, { rPlatform: 0.15 + 0.05 * i });
      ({ q } = reference.solve('2T1R', [0, 0, 0, 0, 0, 0], q));
      return reference.condition(q, [0, 1, 5]);
    });
    expect(front).toHaveLength(1);
    expect(front[0].figures.condition).toBeLessThanOrEqual(Math.min(...scan) * 1.001);
    expect(Math.min(...scan)).toBeLessThan(0.9 * scan[0]);
  });

  it('scales a baseline as a whole', async () => {
    const baseline = modelPath('m2-four-ruu');
    const at = (z) =>
      load({
        task: '3T1R',
        path: [[0, 0, z]],
        models: [{ file: baseline }],
        baseline,
        constraints: { linkRadius: 0.001 },
      });
    const [same, high] = [await at(0.4), await at(0.8)];
    expect(baselineCondition(same, same.baseline, 0.9)).toBeCloseTo(8.33255, 5);
    expect(baselineCondition(high, high.baseline, 0.9)).toBeUndefined();
    const doubled = loadModel(baseline, { parameters: { rBase: 1.4, rPlatform: 0.4, crank: 0.6, rod: 1.2 } });
    const expected = createReference(doubled).condition(same.baseline.analysis.home, [0, 1, 2, 5]);
    expect(baselineCondition(high, high.baseline, 1.8)).toBeCloseTo(expected, 6);
  });

  it('keeps exactly the points that no other beats, and the best in each score first', () => {
    const points = fc.uniqueArray(fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 3, maxLength: 3 }), {
      minLength: 1,
      selector: String,
    });
    fc.assert(
      fc.property(points, (all) => {
        const unbeaten = all.filter((a) => !all.some((b) => b !== a && b.every((score, k) => score <= a[k])));
        const front = frontOf(all, (point) => point);
        expect(front.map(String).sort()).toEqual(unbeaten.map(String).sort());
        const least = (some) => [0, 1, 2].map((k) => Math.min(...some.map((point) => point[k])));
        expect(least(spreadOut(front, (point) => point, 3))).toEqual(least(all));
      }),
      { seed: 1 },
    );
  });
});

describe('the confirmation', async () => {
  const { samples, study } = await judge('m2-four-ruu', { path: [M2_HOME, [0.02, 0, 0.4, 0, 0, 0]] });
  const text = (parameters = {}) => modelToYaml(loadModel(modelPath('m2-four-ruu'), { parameters }));
  const check = (model, motion) => confirm(model, study, motion, [0, 1, 2, 5]);

  it('passes a true motion, and notices a wrong length, joint or condition number', () => {
    expect(check(text(), samples)).toBeUndefined();
    expect(check(text({ rod: 0.60001 }), samples)).toMatch(/off the path/);
    expect(check(text({ rod: 0.65 }), samples)).toMatch(/another posture/);
    expect(check(text(), samples.with(1, { ...samples[1], q: samples[1].q.with(17, 0) }))).toMatch(
      /off the path/,
    );
    expect(check(text(), samples.with(1, { ...samples[1], condition: 20 }))).toMatch(
      /another condition number/,
    );
  });
});
