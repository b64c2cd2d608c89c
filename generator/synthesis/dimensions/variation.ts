// New designs: drawn at random, or bred from others by differential evolution (Storn and Price 1997).
import type { Random } from '../../numeric/random.js';
import { UNIT_SIZE } from '../../readers/units.js';
import { range } from '../../symbolic/matrix.js';
import type { Range } from '../study/types.js';
import type { Variable } from './candidate.js';
import type { Design, Evaluator } from './evaluate.js';

const CROSSOVER = 0.8;
/** How often a child is its parent at another size, and how often it changes the assembly mode. */
const RESIZING = 0.12;
const REASSEMBLY = 0.2;

export class Breeder {
  /** The candidate's variables, then the turn. */
  private readonly variables: Variable[];
  /** Where each leg's joints start, and where the last one's end. */
  private readonly starts: number[] = [0];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly random: Random,
  ) {
    const { candidate, study, turns } = evaluator;
    const turn: Range = turns ? (study.constraints.turnRange ?? [-Math.PI, Math.PI]) : [0, 0];
    this.variables = [...candidate.variables, { name: 'turn', dimension: 'angle', range: turn }];
    for (const { joints } of candidate.mechanism.legs)
      this.starts.push((this.starts.at(-1) ?? 0) + joints.length);
  }

  /** The model as it is declared, as far as the ranges allow. */
  declared(): Design {
    const { mechanism, analysis } = this.evaluator.candidate;
    const nominal = ({ name }: Variable) => mechanism.parameters.find((other) => other.name === name)?.value;
    return this.designOf(
      [...this.variables.slice(0, -1).map((variable) => nominal(variable) ?? 0), analysis.homePose[5]],
      analysis.home,
    );
  }

  /** Good assembly modes tend to repeat from leg to leg, or from pair to pair. */
  drawn(): Design {
    const { candidate } = this.evaluator;
    const legs = this.starts.length - 1;
    const joints = [...candidate.analysis.home];
    const period = this.pick([1, 2, 2, legs]);
    if (candidate.isEnumerated || this.random() < 0.5) {
      for (const leg of range(legs)) this.reassemble(joints, leg, leg - period);
    }
    const values = this.variables.map(({ range: [least, most] }) => this.random(least, most));
    // Most robots are built around a platform that is not turned.
    if (this.random() < 0.5)
      values[values.length - 1] = candidate.isEnumerated ? 0 : candidate.analysis.homePose[5];
    return this.designOf(values, joints);
  }

  /** The parent, moved by part of the difference between two others. It inherits the parent's assembly mode. */
  child(parent: Design, population: Design[]): Design {
    const { random } = this;
    const [own, ahead, behind] = [parent, this.pick(population), this.pick(population)].map(
      ({ values, turn }) => [...values, turn],
    );
    const weight = random(0.1, 0.8);
    const growth = random() < RESIZING ? random(0.75, 1.15) : undefined;
    const values = this.variables.map(({ range: [least, most], dimension, centre = 0 }, k) => {
      if (growth) return dimension === 'length' ? centre + growth * (own[k] - centre) : own[k];
      const drift = random() < CROSSOVER ? weight * (ahead[k] - behind[k]) : 0;
      const jump = random() * this.variables.length < 1 ? 0.3 * (most - least) * random(-1, 1) ** 3 : 0;
      return own[k] + drift + jump;
    });
    const joints = [...parent.joints];
    if (random() < REASSEMBLY) this.changeMode(joints);
    return this.designOf(values, joints);
  }

  /** Of one leg, of every other leg, or of all. */
  private changeMode(joints: number[]): void {
    const legs = range(this.starts.length - 1);
    const [leader, period] = [this.pick(legs), this.pick([1, 2, 2, legs.length, legs.length])];
    this.reassemble(joints, leader, this.random() < 0.3 ? this.pick(legs) : -1);
    for (const leg of legs) {
      if (leg !== leader && (leg - leader) % period === 0) this.reassemble(joints, leg, leader);
    }
  }

  private pick<T>(items: T[]): T {
    return items[Math.floor(this.random(0, items.length))];
  }

  /** Gives a leg the joints of the leg `model` if that is another of its type, and otherwise random ones. */
  private reassemble(joints: number[], leg: number, model: number): void {
    const { mechanism, analysis } = this.evaluator.candidate;
    const copies = model !== leg && mechanism.legs[model]?.type === mechanism.legs[leg].type;
    mechanism.legs[leg].joints.forEach(({ type }, k) => {
      const { min, max } = this.evaluator.definition.model.joints[this.starts[leg] + k];
      const half = type === 'R' ? Math.PI : analysis.size;
      const [low, high] = max - min < 2 * half ? [min, max] : [-half, half];
      joints[this.starts[leg] + k] = copies ? joints[this.starts[model] + k] : this.random(low, high);
    });
  }

  private designOf(numbers: number[], joints: number[]): Design {
    const values = numbers.map((value, k) => tidy(value, this.variables[k]));
    return { values: values.slice(0, -1), turn: values[values.length - 1], joints: [...joints] };
  }
}

/** Within its range, and round to between a thousandth and a ten-thousandth of it: a number that can be built. */
function tidy(value: number, { range: [least, most], dimension }: Variable): number {
  if (least === most) return least;
  const unit = dimension === 'angle' ? UNIT_SIZE.deg : 1;
  const step = 10 ** (Math.floor(Math.log10((most - least) / unit)) - 3);
  const round = Number((Math.round(value / unit / step) * step).toPrecision(15));
  return Math.min(Math.max(round * unit, least), most) + 0;
}
