// What the command prints: tables for people, and plain data for programs.
import { join } from 'node:path';
import { counted, printable } from '../../support/wording.js';
import { OBSTACLES } from '../dimensions/evaluate.js';
import { parametersOf } from '../structure/mechanism.js';
import { letters, plainLetters } from '../structure/rows.js';
import { REJECTIONS, type Screening } from '../structure/screen.js';
import { OBJECTIVES, type Study } from '../study/types.js';
import type { Results } from './results.js';
import { FIGURES, heading, modelPath, motionPath, shown } from './wording.js';

function table(rows: string[][]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, k) => cells.reduce((widest, row) => Math.max(widest, row[k].length), 0));
  return cells
    .map(
      (row) =>
        `${row
          .map((cell, k) => cell.padEnd(widths[k]))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

/** How often each of the reasons occurs among the keys. */
const tally = <Key extends string>(reasons: Record<Key, string>, keys: (Key | undefined)[]) =>
  (Object.keys(reasons) as Key[])
    .map((key) => ({ reason: reasons[key], count: keys.filter((other) => other === key).length }))
    .filter(({ count }) => count > 0);

export const structuresData = ({ found, rejected }: Screening) => ({
  structures: found.map(({ structure }) => ({
    name: structure.name,
    legs: structure.legs,
    leg: structure.offsets.length > 0 ? plainLetters(structure.rows) : letters(structure.rows),
    actuated: structure.actuated + 1,
    base: structure.base,
    platform: structure.platform,
    parameters: parametersOf(structure).map(({ name }) => name),
  })),
  rejected: tally(REJECTIONS, rejected),
});

export function structuresText(screening: Screening): string {
  const { structures, rejected } = structuresData(screening);
  const rows = structures.map(({ name, actuated, base, platform, parameters }) => {
    return [
      name,
      `joint ${actuated}`,
      base,
      platform,
      parameters.filter((entry) => /^[ad]\d/.test(entry)).join(' '),
    ];
  });
  return [
    table([['structure', 'actuated', 'base', 'platform', 'lengths'], ...rows]),
    `\n${counted(structures.length, 'structure')} kept\n`,
    ...rejected.map(({ reason, count }) => `${count} dropped: ${reason}\n`),
  ].join('');
}

export const resultsData = ({ designs, candidates }: Results, folder: string) => ({
  designs: designs.map(({ id, candidate, figures, clearance, baseline, dimensions }) => ({
    design: id,
    candidate,
    ...figures,
    clearance,
    baselineCondition: baseline,
    parameters: Object.fromEntries(dimensions.map(({ name, value }) => [name, value])),
    model: join(folder, modelPath(id)),
    path: join(folder, motionPath(id)),
  })),
  candidates: candidates.map(({ name, figures, obstacle }) => ({ name, front: figures, obstacle })),
});

export function resultsText({ baseline }: Study, { designs }: Results): string {
  const header = [
    'design',
    'candidate',
    ...OBJECTIVES.map((name) => heading(name, FIGURES[name].unit)),
    baseline ? 'baseline' : '',
  ];
  const rows = designs.map((design) => [
    ...[design.id, design.candidate, ...OBJECTIVES.map((name) => shown(design.figures[name]))],
    !baseline ? '' : design.baseline ? shown(design.baseline) : 'not feasible',
  ]);
  return designs.length > 0 ? table([header, ...rows]) : '';
}

export function obstaclesText({ candidates }: Results): string {
  const lines = tally(
    OBSTACLES,
    candidates.map(({ obstacle }) => obstacle),
  ).map(({ reason, count }) => `\n  ${counted(count, 'candidate')}: ${reason}`);
  const advice = 'Widen the sizes or the placement, relax a constraint, or search for longer';
  return `no design is feasible. What stopped the best of each candidate:${lines.join('')}\n${advice}`;
}
