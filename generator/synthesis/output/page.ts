// A self-contained page with the Pareto plots and a picture of each design.
import { readFileSync } from 'node:fs';
import { schemeTableau10 } from 'd3-scale-chromatic';
import Handlebars from 'handlebars';
import { parseModel } from '../../readers/load.js';
import { packagePath } from '../../support/root.js';
import { counted } from '../../support/wording.js';
import { OBSTACLES } from '../dimensions/evaluate.js';
import { type ObjectiveName, OBJECTIVES, type Study } from '../study/types.js';
import { pictureOf } from './picture.js';
import { plotOf } from './plot.js';
import type { FinishedDesign, Results } from './results.js';
import { FIGURES, heading, modelPath, motionPath, shown, withUnit } from './wording.js';

const PLOTS: [across: ObjectiveName, up: ObjectiveName][] = [
  ['legLength', 'condition'],
  ['installationSpace', 'condition'],
  ['legLength', 'installationSpace'],
];
/** Without its grey, which is for the candidates that are not on the front. */
const COLOURS = schemeTableau10.slice(0, 9);

export function pageOf(study: Study, results: Results): string {
  const { designs, candidates } = results;
  const leaders = [...new Set(designs.map(({ candidate }) => candidate))];
  const colourOf = (name: string) =>
    leaders.includes(name) ? COLOURS[leaders.indexOf(name) % COLOURS.length] : '#aaa';
  const baseline = study.baseline?.mechanism.name;

  const card = ({
    id,
    candidate,
    figures,
    clearance,
    dimensions,
    model,
    baseline: rival,
  }: FinishedDesign) => ({
    id,
    candidate,
    number: Number(id.replace(/\D/g, '')),
    colour: colourOf(candidate),
    picture: pictureOf(parseModel(model), study.path),
    figures: [
      ...OBJECTIVES.map((name) => [
        FIGURES[name].title.replace(' number', ''),
        `${shown(figures[name])} ${FIGURES[name].unit}`,
      ]),
      ...(Number.isFinite(clearance) ? [['Least clearance', `${shown(clearance)} m`]] : []),
      ...(baseline ? [["Baseline's condition", rival ? shown(rival) : 'not feasible']] : []),
    ],
    dimensions: dimensions.map((dimension) => [dimension.name, withUnit(dimension)]),
    model: modelPath(id),
    motion: motionPath(id),
  });
  const least = (name: ObjectiveName, { figures }: Results['candidates'][number]) =>
    figures.reduce((lowest, entry) => Math.min(lowest, entry[name]), Number.MAX_VALUE);
  const template = readFileSync(packagePath('templates/synthesis/page.hbs'), 'utf8');
  return Handlebars.compile(template)({
    name: study.name,
    summary:
      `${counted(designs.length, 'design')} on the front for the task ${study.task}, ` +
      `from ${counted(candidates.length, 'candidate')}, with seed ${study.search.seed}.`,
    baseline,
    plots: designs.length > 0 ? PLOTS.map(([across, up]) => plotOf(results, across, up, colourOf)) : [],
    legend: leaders.map((name) => ({ name, colour: colourOf(name) })),
    designs: designs.map(card),
    headings: OBJECTIVES.map((name) => heading(FIGURES[name].title, FIGURES[name].unit)),
    candidates: candidates
      .toSorted((a, b) => least(study.objectives[0], a) - least(study.objectives[0], b))
      .map((candidate) => ({
        name: candidate.name,
        colour: colourOf(candidate.name),
        count: designs.filter((design) => design.candidate === candidate.name).length || '',
        least: OBJECTIVES.map((name) => shown(least(name, candidate))),
        obstacle: candidate.obstacle && OBSTACLES[candidate.obstacle],
      })),
  });
}
