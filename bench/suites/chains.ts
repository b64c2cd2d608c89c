// The protocol of Schappler, Tappe and Ortmaier (2019): every six-joint chain structure, random dimensions,
// poses from random joints, random seeds, and success only within the limits.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { compile } from '../../generator/compile/compile.js';
import { type Random, seededRandom } from '../../generator/numeric/random.js';
import { parseModel } from '../../generator/readers/load.js';
import { poseOfFrame } from '../../templates/runtime/core/pose.js';
import { dataFile } from '../data.js';
import { percent, printTable } from '../measure.js';

type ChainRow = Record<string, string>;
type Dimensions = Record<string, number>;

const PARAMETER_SETS = Number(process.env.PARAMETER_SETS ?? 50);
const POSES = 50;
const JOINTS = [1, 2, 3, 4, 5, 6];
const COLUMNS = ['alpha', 'a', 'theta', 'd'];
const VARIANTS = ['3T3R', '3T2R'].flatMap((task) => [
  { task, budget: '15 tries', restarts: 14 },
  { task, budget: 'default', restarts: undefined },
]);

const limitOf = (type: string): number => (type === 'R' ? Math.PI : 0.5);

const freeDimensions = (row: ChainRow): string[] =>
  JOINTS.flatMap((joint) => COLUMNS.map((column) => column + joint)).filter((name) => row[name] === name);

function modelOf(row: ChainRow, random: Random) {
  const joints = JOINTS.map((joint) => {
    const type = row.joints[joint - 1];
    const cells = COLUMNS.map((column) => [column, row[column + joint].replace(/^q\d$/, '0')]);
    return { type, ...Object.fromEntries(cells), min: -limitOf(type), max: limitOf(type) };
  });
  const parameters = freeDimensions(row).map((name) => [name, { value: random(0.2, 1), runtime: true }]);
  const legTypes = { arm: { convention: 'mdh', joints } };
  const file = { legsmith: 1, name: row.name, parameters: Object.fromEntries(parameters), legTypes };
  return parseModel(JSON.stringify({ ...file, legs: [{ type: 'arm' }] }));
}

/** Forward kinematics straight from the table, independent of all generated code and quicker than the reference. */
function forwardOf(row: ChainRow, dimensions: Dimensions): (q: ArrayLike<number>) => number[] {
  const valueOf = (cell: string) => dimensions[cell] ?? (cell === 'pi/2' ? Math.PI / 2 : 0);
  const table = JOINTS.map((joint) => COLUMNS.map((column) => valueOf(row[column + joint])));
  return (q) => {
    const frame = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];
    const screw = (axis: number, angle: number, distance: number) => {
      const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
      for (let i = 0; i < 3; i++) {
        const u = 3 + 3 * i + ((axis + 1) % 3);
        const v = 3 + 3 * i + ((axis + 2) % 3);
        const first = frame[u];
        frame[i] += distance * frame[3 + 3 * i + axis];
        frame[u] = cos * first + sin * frame[v];
        frame[v] = cos * frame[v] - sin * first;
      }
    };
    table.forEach(([alpha, a, theta, d], i) => {
      screw(0, alpha, a);
      if (row.joints[i] === 'R') screw(2, q[i], d);
      else screw(2, theta, q[i]);
    });
    return frame;
  };
}

/** For each variant, the share of poses solved. */
function successRates(row: ChainRow): number[] {
  const random = seededRandom(Number(row.no));
  const { createSolver } = compile(modelOf(row, random), { tasks: ['3T3R', '3T2R'] });
  const limits = [...row.joints].map(limitOf);
  const draw = () => Float64Array.from(limits.map((limit) => random(-limit, limit)));
  const solved = VARIANTS.map(() => 0);
  const pose = new Float64Array(6);
  for (let set = 0; set < PARAMETER_SETS; set++) {
    const parameters = Object.fromEntries(freeDimensions(row).map((name) => [name, random()]));
    const forward = forwardOf(row, parameters);
    const solvers = VARIANTS.map(({ task, restarts }) => createSolver({ task, restarts, parameters }));
    for (let n = 0; n < POSES; n++) {
      const [target, seed] = [forward(draw()), draw()];
      poseOfFrame(target, pose);
      solvers.forEach((solver, variant) => {
        const q = seed.slice();
        if (solver.search(pose, q) !== 'solved') return;
        const isHeld = (i: number) => solver.task === '3T3R' || i < 3 || i % 3 === 2;
        const meets = forward(q).every((entry, i) => !isHeld(i) || Math.abs(entry - target[i]) <= 1e-9);
        if (!meets || limits.some((limit, i) => Math.abs(q[i]) > limit))
          throw new Error(`False "solved" on ${row.name}`);
        solved[variant]++;
      });
    }
  }
  return solved.map((count) => count / (PARAMETER_SETS * POSES));
}

export async function run(): Promise<void> {
  const file = dataFile('chains6.csv');
  if (!file) return;
  const rows = parse<ChainRow>(readFileSync(file), { columns: true });
  const rates = rows.map(successRates);

  printTable(
    `search on ${rows.length} chain structures, ${PARAMETER_SETS} sets of dimensions x ${POSES} poses each`,
    ['task', 'budget', 'all chains', 'worst chain', 'which'],
    VARIANTS.map(({ task, budget }, variant) => {
      const shares = rates.map((rate) => rate[variant]);
      const worst = Math.min(...shares);
      const mean = shares.reduce((total, share) => total + share) / shares.length;
      return [task, budget, percent(mean), percent(worst), rows[shares.indexOf(worst)].name];
    }),
  );
}
