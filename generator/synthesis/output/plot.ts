// The front, seen in two of its objectives.
import { axes, axisAround, grid } from '../../plots/axes.js';
import { markup } from '../../plots/markup.js';
import { circle, picture, type Point, polyline, shape, text } from '../../plots/shapes.js';
import type { Figures, ObjectiveName } from '../study/types.js';
import type { FinishedDesign, Results } from './results.js';
import { FIGURES, heading, shown } from './wording.js';

const SIZE: Point = [520, 400];
const AREA = { left: 78, right: 506, top: 14, bottom: 352 };
const MARKER = 9;

export function plotOf(
  { designs, candidates }: Results,
  across: ObjectiveName,
  up: ObjectiveName,
  colourOf: (candidate: string) => string | undefined,
): string {
  const baselines = designs
    .flatMap(({ figures, baseline }) =>
      baseline && up === 'condition' && across === 'legLength' ? [{ ...figures, condition: baseline }] : [],
    )
    .sort((a, b) => a.legLength - b.legLength);
  const framed = [...designs.map(({ figures }) => figures), ...baselines];
  const axisOf = (name: ObjectiveName, pixels: number[]) =>
    axisAround(
      framed.map((figures) => figures[name]),
      pixels,
      heading(FIGURES[name].title, FIGURES[name].unit),
    );
  const { left, right, top, bottom } = AREA;
  const [x, y] = [axisOf(across, [left, right]), axisOf(up, [bottom, top])];
  const at = (figures: Figures): Point => [x.scale(figures[across]), y.scale(figures[up])];
  const isInside = ([px, py]: Point) => px >= left && px <= right && py >= top && py <= bottom;

  const marker = ({ id, candidate, figures }: FinishedDesign) =>
    shape(
      'a',
      { href: `#${id}` },
      shape('title', {}, `${id}, ${candidate}: ${shown(figures[across])}, ${shown(figures[up])}`),
      circle(at(figures), MARKER, { class: 'design', fill: colourOf(candidate) }),
      text(at(figures), String(Number(id.replace(/\D/g, ''))), { class: 'number', dy: '0.35em' }),
    );
  const shapes = [
    grid(AREA, x, y),
    ...axes(AREA, x, y),
    ...candidates.flatMap(({ name, figures }) =>
      figures
        .map(at)
        .filter(isInside)
        .map((point) => circle(point, 2, { class: 'other', fill: colourOf(name) })),
    ),
    polyline(baselines.map(at), { class: 'baseline' }),
    ...baselines.map((figures) => circle(at(figures), 3.5, { class: 'baseline' })),
    ...designs.toReversed().map(marker),
  ];
  return markup(picture(SIZE, `${FIGURES[up].title} against ${FIGURES[across].title.toLowerCase()}`, shapes));
}
