import { type ChartChoice, NAMED_CHARTS } from '../../mechanism/mechanism.js';
import { InputError } from '../../support/input-error.js';
import { quote, suggestion } from '../../support/wording.js';
import { unitAxis } from '../geometry.js';
import type { Spot } from '../yaml/spot.js';
import type { Values } from './values.js';

/** Reads `residual.chart`. Whether the chart suits a task is not the reader's to say. */
export function readChart(spot: Spot, values: Values): ChartChoice {
  if (spot.value === undefined) return { name: 'tait-bryan' };
  if (typeof spot.value === 'string') return namedChart(spot.value, spot);
  if (spot.children.size !== 1) throw new InputError('give either "davenport" or "grp"', spot.place);
  const constant = (entry: Spot) => values.scope.constant(values.written(entry), 'none');
  if (spot.children.has('grp')) return { name: 'grp', a: constant(spot.at('grp')) };
  const axes = spot
    .at('davenport')
    .items()
    .map((entry) => {
      const axis = unitAxis(entry.items().map(constant));
      if (!axis) throw new InputError('an axis of the chart is zero', entry.place);
      return axis;
    });
  return { name: 'davenport', axes };
}

function namedChart(text: string, { place }: Spot): ChartChoice {
  const typed = text.trim().toLowerCase();
  const name = NAMED_CHARTS.find((chart) => chart === typed);
  if (name) return { name };
  if (/^[xyz]{3}$/.test(typed)) {
    return {
      name: 'davenport',
      axes: [...typed].map((axis) => [+(axis === 'x'), +(axis === 'y'), +(axis === 'z')]),
    };
  }
  const forms = 'give a name, an axis order such as ZXY, { davenport: [a1, a2, a3] } or { grp: a }';
  throw new InputError(`unknown chart ${quote(text)}: ${forms}${suggestion(typed, NAMED_CHARTS)}`, place);
}
