// Which legs a sheet shows, and which of them it writes as one.
import { type Ends, residualForm, type ResidualForm, type Role, roleOf } from '../derive/residual.js';
import { type Target, targetOf } from '../derive/residual.js';
import type { Frame } from '../kinematics/frame.js';
import { graphOf } from '../mechanism/graph.js';
import { legsOf, type TreeLeg } from '../mechanism/legs.js';
import type { ChartChoice, Mechanism } from '../mechanism/mechanism.js';
import type { TaskName } from '../mechanism/tasks.js';
import { listed } from '../support/wording.js';
import { type Expr, isNode, type Node } from '../symbolic/graph.js';
import { type Matrix, range } from '../symbolic/matrix.js';
import { neg } from '../symbolic/operations.js';
import { shareEntries } from '../symbolic/share.js';
import type { Notation } from '../symbolic/worksheet.js';
import type { FactTable } from './facts.js';
import { entryName, Inputs, legNumbers, span, type Subscript, symbol } from './notation.js';
import type { FormulaStage } from './sheet.js';

export interface SheetRequest {
  task: TaskName;
  stage: FormulaStage;
  /** Counted from 0. It leaves out the other legs, but for what a follower needs of the leader. */
  leg?: number;
  /** Equal legs, to be written once. Without them each leg is written out, and the sheet can be evaluated. */
  groups?: readonly { legs: number[] }[];
}

/** What stands for the legs of one group after another. `k` counts links, and x, y and z are axes. */
const LETTERS = 'ijmnp';
const VALUES_PER_TABLE = 7;

export const XYZ = [...'xyz'];

export const frameRows = ({ rotation, position }: Frame): Expr[][] =>
  rotation.map((row, i) => [...row, position[i]]);

/** Values that differ only by rounding are not worth a symbol. */
const rounded = (value: Expr): Expr => (isNode(value) ? value : Number(value.toFixed(14)));

/** One leg, or several equal ones with symbols for what differs between them. */
export class LegSet {
  readonly members: TreeLeg[];
  readonly index: Subscript;
  readonly q: Node[];
  readonly joints: string[];
  private readonly firstLink: number;
  private readonly differences: { name: string; values: Expr[] }[] = [];

  constructor(
    readonly inputs: Inputs,
    all: TreeLeg[],
    readonly legs: number[],
    letter: string,
  ) {
    this.members = legs.map((leg) => all[leg]);
    const [{ joints, first }] = this.members;
    this.index = this.isShared ? letter : legs[0] + 1;
    this.q = joints.map((_, k) =>
      this.isShared ? inputs.add(symbol('q', `${letter},${k + 1}`)) : inputs.q[first + k],
    );
    this.joints = this.q.map(({ label }) => label as string);
    this.firstLink = all.slice(0, legs[0]).reduce((count, { chain }) => count + chain.length, 1);
  }

  get isShared(): boolean {
    return this.legs.length > 1;
  }

  /** A single leg's links are numbered through the whole robot, as its joints are. `k` counts from 0. */
  link(k: number): Subscript {
    return this.isShared ? `${this.index},${k + 1}` : this.linkNumber(k);
  }

  /** The same in words. */
  linkNumber(k: number): number {
    return (this.isShared ? 1 : this.firstLink) + k;
  }

  /** The heading of a section on these legs, or on some of them. */
  heading(legs = this.legs, index = this.index): { whose: string; leg?: number } {
    const types = listed([...new Set(legs.map((leg) => this.members[this.legs.indexOf(leg)].part))], 3);
    const whose = `Leg ${index} (${types})`;
    return typeof index === 'number'
      ? { whose, leg: index - 1 }
      : { whose: `${whose}, for ${index} = ${legNumbers(legs)}` };
  }

  /** One list for a list of each member. `nameOf` names an entry that differs. */
  shared(lists: Expr[][], nameOf: (entry: number) => Notation): Expr[] {
    const values = lists.map((list) => list.map(rounded));
    const differs = (entry: number) => values.some((list) => list[entry] !== values[0][entry]);
    const { shared, sources } = shareEntries(
      values.map((list) => list.map((value, i) => (differs(i) ? value : 0))),
    );
    const variables = sources.map((entry) => {
      const variable = this.inputs.add(nameOf(entry));
      this.differences.push({ name: variable.label as string, values: values.map((list) => list[entry]) });
      return variable;
    });
    return shared.map((entry, i) => {
      if (typeof entry === 'number') return lists[0][i];
      return entry.negated ? neg(variables[entry.variable]) : variables[entry.variable];
    });
  }

  sharedFrame(frames: Frame[], name: Notation): Frame {
    const shape = { entries: frameRows(frames[0]) };
    const lists = frames.map((frame) => frameRows(frame).flat());
    const entries = this.shared(lists, (entry) => entryName(name, shape, entry >> 2, entry % 4));
    return {
      rotation: [0, 4, 8].map((i) => entries.slice(i, i + 3)),
      position: [3, 7, 11].map((i) => entries[i]),
    };
  }

  /** Each member's joints, and its values of the symbols. */
  tables(): FactTable[] {
    const { inputs, differences } = this;
    const count = this.isShared ? Math.max(1, Math.ceil(differences.length / VALUES_PER_TABLE)) : 0;
    return range(count).map((part) => {
      const shown = differences.slice(part * VALUES_PER_TABLE, (part + 1) * VALUES_PER_TABLE);
      const rows = this.members.map(({ first, joints }, n) => [
        this.legs[n] + 1,
        span(joints.map((_, k) => `q${first + k + 1}`)),
        ...shown.map(({ values }) => inputs.write(values[n])),
      ]);
      return { columns: [String(this.index), span(this.joints), ...shown.map(({ name }) => name)], rows };
    });
  }
}

/** The rows of one leg, or of equal legs in one role. `Rates` is how an end frame moves with its leg's joints. */
export interface RowBlock<Rates = unknown> {
  heading: ReturnType<LegSet['heading']>;
  legs: number[];
  index: Subscript;
  role: Role;
  ends: Ends;
  own: Rates;
  lead: Rates;
  joints: string[];
  leaderJoints: string[];
}

/** Equal legs may be declared about different axes, and then they do not read alike. */
function declaredAlike(group: number[], legs: TreeLeg[]): number[][] {
  const keys = group.map((leg) => JSON.stringify(legs[leg].chain.map(({ axis, offset }) => [axis, offset])));
  return [...new Set(keys)].map((key) => group.filter((_, i) => keys[i] === key));
}

export class ShownLegs {
  readonly inputs: Inputs;
  readonly legs: TreeLeg[];
  readonly form: ResidualForm;
  readonly chart: ChartChoice;
  readonly target: Target;
  /** In the order of their first legs. */
  readonly sets: LegSet[];

  constructor(
    mechanism: Mechanism,
    readonly request: SheetRequest,
  ) {
    const { task, stage, leg, groups } = request;
    const inputs = (this.inputs = new Inputs(mechanism));
    const legs = (this.legs = legsOf(graphOf(mechanism)).legs);
    this.form = residualForm(task, mechanism.residual.form);
    this.chart = mechanism.residual.chart;
    this.target = targetOf(this.form, inputs.pose);
    let sets = groups?.flatMap((group) => declaredAlike(group.legs, legs)) ?? legs.map((_, i) => [i]);
    if (leg !== undefined)
      sets = stage !== 'fk' && roleOf(this.form, leg) === 'follower' ? [[0], [leg]] : [[leg]];
    sets.sort((a, b) => a[0] - b[0]);
    const shared = sets.filter(({ length }) => length > 1);
    this.sets = sets.map((members) => {
      const n = Math.max(0, shared.indexOf(members));
      return new LegSet(inputs, legs, members, LETTERS[n % LETTERS.length].repeat(1 + n / LETTERS.length));
    });
  }

  /** A shared matrix as leg 1 has it: its constants, and a symbol for each other entry. */
  ofLeader(name: Notation, entries: Matrix): Expr[][] {
    return entries.map((row, i) =>
      row.map((value, j) => (isNode(value) ? this.inputs.add(entryName(name, { entries }, i, j)) : value)),
    );
  }

  /** `motions` has one for each set. A leader that is equal to its followers differs from them in its rows alone. */
  rowBlocks<Rates>(
    motions: (Rates & { end: Frame })[],
    leaderRates: (rates: Rates) => Rates,
  ): RowBlock<Rates>[] {
    const { inputs, sets, form, target, request } = this;
    const isSplit = sets[0].isShared && roleOf(form, 1) === 'follower';
    const leaderJoints = this.legs[0].joints.map((_, k) => `q${k + 1}`);
    let [lead] = motions;
    if (isSplit) {
      const { position, rotation } = lead.end;
      const shape = { entries: position, rows: XYZ };
      const end = {
        position: position.map((value, i) =>
          isNode(value) ? inputs.add(entryName(symbol('r', 1), shape, i, 0)) : value,
        ),
        rotation: this.ofLeader(symbol('R', 1), rotation),
      };
      lead = { ...leaderRates(lead), end };
    }
    const blocks = sets.flatMap((set, n) => {
      const block = (
        legs: number[],
        index = set.index,
        own = motions[n],
        joints = set.joints,
      ): RowBlock<Rates> => ({
        ...{ legs, index, own, lead, joints, leaderJoints, heading: set.heading(legs, index) },
        role: roleOf(form, legs[0]),
        ends: { own: own.end, lead: lead.end, target },
      });
      return n === 0 && isSplit
        ? [block([0], 1, lead, leaderJoints), block(set.legs.slice(1))]
        : [block(set.legs)];
    });
    return blocks.filter(({ legs }) => request.leg === undefined || legs.includes(request.leg));
  }
}
