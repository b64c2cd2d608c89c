// The front, seen in two of its objectives.
import { scaleLinear, scaleLog } from 'd3-scale';
import type { Figures, ObjectiveName } from '../study/types.js';
import type { FinishedDesign, Results } from './results.js';
import { circle, element, label, type Point, polyline, svg } from './svg.js';
import { FIGURES, heading, shown } from './wording.js';

const [WIDTH, HEIGHT] = [520, 400];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, WIDTH - 14, 14, HEIGHT - 48];
const MARKER = 9;

/** Logarithmic if the values span more than a factor of eight. */
function axisOf(values: number[], pixels: number[]) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (least > 0 && most > 8 * least) {
    const scale = scaleLog([least / 1.2, most * 1.2], pixels);
    return { scale, ticks: scale.ticks().filter((tick) => /^[125]e/.test(tick.toExponential(0))) };
  }
  const room = 0.07 * (most - least || most || 1);
  const scale = scaleLinear([least - room, most + room], pixels);
  return { scale, ticks: scale.ticks(6) };
}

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
  const x = axisOf(
    framed.map((figures) => figures[across]),
    [LEFT, RIGHT],
  );
  const y = axisOf(
    framed.map((figures) => figures[up]),
    [BOTTOM, TOP],
  );
  const at = (figures: Figures): Point => [x.scale(figures[across]), y.scale(figures[up])];
  const isInside = ([px, py]: Point) => px >= LEFT && px <= RIGHT && py >= TOP && py <= BOTTOM;
  const title = (name: ObjectiveName) => heading(FIGURES[name].title, FIGURES[name].unit);
  const tickText = (tick: number) => String(Number(tick.toPrecision(6)));

  const marker = ({ id, candidate, figures }: FinishedDesign) => {
    const [px, py] = at(figures);
    return element(
      'a',
      { href: `#${id}` },
      label('title', {}, `${id}, ${candidate}: ${shown(figures[across])}, ${shown(figures[up])}`),
      circle('design', [px, py], MARKER, { fill: colourOf(candidate) }),
      label('text', { class: 'number', x: px, y: py + 3.7 }, String(Number(id.replace(/\D/g, '')))),
    );
  };
  return svg(WIDTH, HEIGHT, `${FIGURES[up].title} against ${FIGURES[across].title.toLowerCase()}`, [
    ...x.ticks.flatMap((tick) => [
      polyline('grid', [
        [x.scale(tick), TOP],
        [x.scale(tick), BOTTOM],
      ]),
      label('text', { class: 'middle', x: x.scale(tick), y: BOTTOM + 17 }, tickText(tick)),
    ]),
    ...y.ticks.flatMap((tick) => [
      polyline('grid', [
        [LEFT, y.scale(tick)],
        [RIGHT, y.scale(tick)],
      ]),
      label('text', { class: 'end', x: LEFT - 7, y: y.scale(tick) + 4 }, tickText(tick)),
    ]),
    polyline('axis', [
      [LEFT, TOP],
      [LEFT, BOTTOM],
      [RIGHT, BOTTOM],
    ]),
    label('text', { class: 'middle', x: (LEFT + RIGHT) / 2, y: HEIGHT - 8 }, title(across)),
    label(
      'text',
      { class: 'middle', transform: `translate(14 ${(TOP + BOTTOM) / 2}) rotate(-90)` },
      title(up),
    ),
    ...candidates.flatMap(({ name, figures }) =>
      figures
        .map(at)
        .filter(isInside)
        .map((point) => circle('other', point, 2, { fill: colourOf(name) })),
    ),
    polyline('baseline', baselines.map(at)),
    ...baselines.map((figures) => circle('baseline', at(figures), 3.5)),
    ...designs.toReversed().map(marker),
  ]);
}
