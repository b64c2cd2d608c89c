// Which tasks a mechanism can do, and which it gets when none are named.
import type { Mechanism } from '../mechanism/mechanism.js';
import { type Held, TASK_NAMES, type TaskName, TASKS } from '../mechanism/tasks.js';
import { apply, rank, transpose } from '../numeric/linear.js';
import { InputError, withPlace } from '../support/input-error.js';
import { listed } from '../support/wording.js';
import type { Mobility } from './mobility.js';
import type { Analysis } from './types.js';

/** By kind, the natural task first. Those that a mechanism turns out not to suit are left out. */
const DEFAULTS: Record<string, TaskName[]> = {
  '3T3R': ['3T3R', '3T2R', '2T3R', '2T2R', '3T', '0T3R', '0T2R'],
  '3T2R': ['3T2R', '2T2R', '3T', '0T2R', '3T3R'],
  '3T1R': ['3T1R', '3T0*R', '3T', '3T3R'],
  '3T0R': ['3T0R', '3T', '3T3R'],
  '2T1R': ['2T1R', '2T0*R', '3T3R'],
  '2T0R': ['3T', '3T3R'],
  '1T0R': ['3T', '3T3R'],
  '0T3R': ['0T3R', '0T2R', '3T3R'],
  '0T2R': ['0T2R', '3T3R'],
};
const OTHER_DEFAULTS: TaskName[] = ['3T3R', '2T3R', '2T2R', '0T3R', '0T2R'];

/** The tasks that are named for a mobility, with the translations and rotations that they stand for. */
const NAMED_MOBILITY: Partial<Record<TaskName, [number, number]>> = {
  '3T1R': [3, 1],
  '3T0*R': [3, 1],
  '3T0R': [3, 0],
  '2T1R': [2, 1],
  '2T0*R': [2, 1],
};

/** The components of a twist, in the frame E, that a task holds. */
const heldComponents = ({ position, orientation }: Held): number[] => [
  ...{ full: [0, 1, 2], line: [0, 1], none: [] }[position],
  ...{ full: [3, 4, 5], axis: [3, 4], none: [] }[orientation],
];

/** How many of the components that it holds a task can set independently. */
type RankOf = (task: TaskName) => number;

function taskRanks({ generic }: Mobility): RankOf {
  const inToolFrame = generic.map(({ assembly, twists }) => {
    const back = transpose(assembly.platform.rotation);
    return twists.map((twist) => [...apply(back, twist.slice(0, 3)), ...apply(back, twist.slice(3))]);
  });
  return (task) => {
    const held = heldComponents(TASKS[task]);
    if (generic[0].twists.length === 6) return held.length;
    return Math.max(...inToolFrame.map((twists) => rank(twists.map((twist) => held.map((i) => twist[i])))));
  };
}

/** `partly`: the task makes sense, but only some of its targets can be reached. */
type Fit = { suits: 'fully' } | { suits: 'partly' | 'not'; reason: string };

function fitOf(task: TaskName, mobility: Mobility, rankOf: RankOf): Fit {
  if (task === '3T3R') return { suits: 'fully' };
  const freedoms = mobility.coordinates.length;
  const named = NAMED_MOBILITY[task];
  if (named) {
    const [translations, rotations] = named;
    if (mobility.translations < translations || mobility.rotations < rotations) {
      return {
        suits: 'not',
        reason: `it needs ${translations} translations${rotations ? ' and a rotation' : ''}`,
      };
    }
    if (TASKS[task].orientation === 'axis' && rankOf(task) === freedoms) {
      return { suits: 'not', reason: 'the platform has no turn about its z axis to leave free' };
    }
    const isCoupled = freedoms - rankOf('0T3R') < translations;
    return isCoupled
      ? { suits: 'partly', reason: 'the orientation changes with the position' }
      : { suits: 'fully' };
  }
  const [held, set] = [heldComponents(TASKS[task]).length, rankOf(task)];
  if (set === held) return { suits: 'fully' };
  const reason = `the platform can set only ${set} of the ${held} coordinates that it holds`;
  const couldBeMeant = task === '3T' ? set > 0 : freedoms >= 5;
  return { suits: couldBeMeant ? 'partly' : 'not', reason };
}

/** The tasks asked for, else the model's, else the defaults. Throws if the mechanism cannot do one of them. */
export function chooseTasks(
  mechanism: Mechanism,
  mobility: Mobility,
  asked?: TaskName[],
): Pick<Analysis, 'tasks' | 'warnings'> {
  const rankOf = taskRanks(mobility);
  const fit = (task: TaskName) => fitOf(task, mobility, rankOf);
  const named = [asked, mechanism.tasks].find((names) => names?.length);
  const place = (named === mechanism.tasks && mechanism.places.tasks) || {
    file: mechanism.places.model.file,
  };
  // Five freedoms suit 3T2R even where an angle was the better conditioned coordinate.
  const kind = mobility.coordinates.length === 5 && rankOf('3T') === 3 ? '3T2R' : mobility.kind;
  const isNatural = (task: TaskName) => task === '3T2R' || task === '3T';
  const defaults = () =>
    (DEFAULTS[kind] ?? OTHER_DEFAULTS).filter((task) => fit(task).suits === 'fully' || isNatural(task));

  const warnings: string[] = [];
  const tasks = [...new Set(named ?? defaults())].map((name) => {
    const found = fit(name);
    if (found.suits === 'not') {
      const possible = TASK_NAMES.filter((task) => fit(task).suits !== 'not');
      const text = `this ${mobility.kind} mechanism cannot do the task ${name}: ${found.reason}. It can do ${listed(possible, Infinity)}`;
      throw new InputError([text, ...mechanism.hints].join('\n'), place);
    }
    // That a chain of one or two joints does not reach every point is no news, unless 3T was asked of it.
    if (found.suits === 'partly' && (named || name !== '3T')) {
      const text = `the task ${name} solves only the targets that this ${mobility.kind} mechanism can reach: ${found.reason}`;
      warnings.push(withPlace(text, place));
    }
    return { name, nullity: mobility.count - rankOf(name) };
  });
  return { tasks, warnings };
}
