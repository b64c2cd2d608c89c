// The files of a study's results.
import { POSE_LABELS } from '../../mechanism/tasks.js';
import type { Files } from '../../package/files.js';
import { parseModel } from '../../readers/load.js';
import { csvRow } from '../../readers/table/cells.js';
import { OBJECTIVES, type Study } from '../study/types.js';
import { pageOf } from './page.js';
import type { FinishedDesign, Results } from './results.js';
import { FIGURES, heading, inUnit, modelPath, motionPath, unitOf } from './wording.js';

export const [FRONT, PAGE] = ['front.csv', 'index.html'];

export const designId = (index: number): string => `design-${String(index + 1).padStart(2, '0')}`;

export const resultPaths = (ids: string[]): string[] => [
  ...ids.map(modelPath),
  ...ids.map(motionPath),
  FRONT,
  PAGE,
];

export const resultFiles = (study: Study, results: Results): Files =>
  new Map([
    ...results.designs.flatMap((design): [string, string][] => [
      [modelPath(design.id), design.model],
      [motionPath(design.id), motionTable(design)],
    ]),
    [FRONT, frontTable(study, results.designs)],
    [PAGE, pageOf(study, results)],
  ]);

function frontTable({ baseline }: Study, designs: FinishedDesign[]): string {
  const figure = (value = Infinity) => (Number.isFinite(value) ? Number(value.toPrecision(7)) : '');
  const dimensions = designs.map(
    (design) =>
      new Map(design.dimensions.map((entry) => [heading(entry.name, unitOf(entry)), inUnit(entry)])),
  );
  const columns = [...new Set(dimensions.flatMap((values) => [...values.keys()]))].sort();
  const header = [
    ...[
      'design',
      'candidate',
      ...OBJECTIVES.map((name) => heading(name, FIGURES[name].unit.replace('³', '^3'))),
    ],
    ...['clearance [m]', ...(baseline ? ['baselineCondition'] : []), ...columns],
  ];
  const rows = designs.map((design, i) => [
    ...[design.id, design.candidate, ...OBJECTIVES.map((name) => figure(design.figures[name]))],
    ...[figure(design.clearance), ...(baseline ? [figure(design.baseline)] : [])],
    ...columns.map((column) => dimensions[i].get(column) ?? ''),
  ]);
  return [header, ...rows].map(csvRow).join('');
}

/** A pose table, with the joints and the condition number after each pose. */
function motionTable({ model, motion }: FinishedDesign): string {
  const joints = parseModel(model).legs.flatMap((leg) => leg.joints);
  const header = [
    ...POSE_LABELS.map((name, i) => heading(name, i < 3 ? 'm' : 'rad')),
    ...joints.map(({ name, type }) => heading(name, type === 'R' ? 'rad' : 'm')),
    'condition',
  ];
  const rows = motion.map(({ pose, q, condition }) =>
    [...pose, ...q, condition].map((value) => Number(value.toFixed(12)) + 0),
  );
  return [header, ...rows].map(csvRow).join('');
}
