// Legs of one type share their kernels. What differs between them, or depends on a runtime parameter, is a
// constant in each leg's memory; everything else is folded.
import type { Leg, Mechanism } from '../mechanism/mechanism.js';
import { type Expr, Graph, isNode } from '../symbolic/graph.js';
import type { Call, KernelBuilder, Stored } from '../symbolic/kernel.js';
import { neg } from '../symbolic/operations.js';
import { type Chain, legChain, type Parameters, scalarExpr } from '../kinematics/chain.js';
import { flatten, unflatten } from '../kinematics/frame.js';
import { define } from './define.js';
import { frameLabels, LEG, ROBOT } from './memory.js';

export interface LegGroup {
  /** An identifier made from the leg type's name, unique among the groups whatever the letter case. */
  name: string;
  module: string;
  /** The first of its legs. */
  leg: Leg;
  /** That leg's chain, in numbers. */
  nominal: Chain;
  /** The chain of whichever leg a kernel is called for. */
  chain(kernel: KernelBuilder): Chain;
}

export interface GroupedLegs {
  /** Each leg's group. */
  groups: LegGroup[];
  /** Fills in the legs' constants, and the limits that depend on parameters. */
  setup: Call[];
}

const entriesOf = (chain: Chain): Expr[] => [
  ...chain.fixed.flatMap(flatten),
  ...chain.joints.map(({ offset }) => offset),
  ...(chain.coupling ?? []),
];

function entryLabels({ fixed, joints }: Chain): string[] {
  const names = fixed.map((_, i) => (i === 0 ? 'base' : i === joints.length ? 'tip' : `origin${i + 1}`));
  return [
    ...names.flatMap(frameLabels),
    ...joints.map((_, i) => `offset${i + 1}`),
    'couplingX',
    'couplingY',
    'couplingZ',
  ];
}

/** Sorts the chains' entries into shared numbers and slots; `sources` names the entry that fills each slot. */
function shareEntries(chains: Chain[]): { stored: Stored; sources: number[] } {
  const entries = chains.map(entriesOf);
  const keyOf = (values: Expr[]) => values.map((value) => (isNode(value) ? `#${value.id}` : value)).join();
  const slots = new Map<string, number>();
  const sources: number[] = [];
  const stored = entries[0].map((first, entry) => {
    const values = entries.map((all) => all[entry]);
    if (!isNode(first) && values.every((value) => value === first)) return first;
    const opposite = slots.get(keyOf(values.map(neg)));
    if (opposite === undefined && !slots.has(keyOf(values)))
      slots.set(keyOf(values), sources.push(entry) - 1);
    const index = opposite ?? (slots.get(keyOf(values)) as number);
    return { slot: { ...LEG.constants, index }, negated: opposite !== undefined };
  });
  return { stored, sources };
}

/** Only ASCII letters and digits of a user's name reach code and paths. */
export function identifierPart(text: string): string {
  const words =
    text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .match(/[A-Za-z0-9]+/g) ?? [];
  return words
    .map((word) => word[0].toUpperCase() + word.slice(1))
    .join('')
    .slice(0, 24);
}

export function groupLegs(mechanism: Mechanism): GroupedLegs {
  const members = new Map<string, number[]>();
  mechanism.legs.forEach((leg, index) => {
    const key = JSON.stringify([leg.type, leg.chain, leg.tip, leg.joints.map(({ actuated }) => actuated)]);
    members.set(key, [...(members.get(key) ?? []), index]);
  });
  const graph = new Graph();
  const taken = new Set<string>();
  const result: GroupedLegs = { groups: [], setup: [] };
  for (const indices of members.values()) {
    const legs = indices.map((index) => mechanism.legs[index]);
    const { stored, sources } = shareEntries(
      legs.map((leg) => legChain(mechanism, leg, (name) => graph.input(name))),
    );
    const stem = identifierPart(legs[0].type) || 'Type';
    let name = stem;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = stem + n;
    taken.add(name.toLowerCase());
    const nominal = legChain(mechanism, legs[0]);
    const chain = (kernel: KernelBuilder): Chain => {
      const entries = kernel.recall(stored, entryLabels(nominal));
      return {
        size: nominal.size,
        coupling: entries.slice(-3),
        fixed: nominal.fixed.map((_, i) => unflatten(entries.slice(12 * i))),
        joints: nominal.joints.map((joint, i) => ({
          ...joint,
          offset: entries[12 * nominal.fixed.length + i],
        })),
      };
    };
    const group = { name, module: `leg-${name.toLowerCase()}`, leg: legs[0], nominal, chain };
    for (const index of indices) {
      result.groups[index] = group;
      const call = setupCall(mechanism, index, sources);
      if (call.kernel.stores.length > 0) result.setup.push(call);
    }
  }
  return result;
}

function setupCall(mechanism: Mechanism, index: number, sources: number[]): Call {
  const leg = mechanism.legs[index];
  const first = mechanism.legs.slice(0, index).reduce((count, { joints }) => count + joints.length, 0);
  const summary = `The constants of leg ${index + 1}.`;
  const { kernel } = define(
    { name: `constantsOfLeg${index + 1}`, module: 'constants', summary, rare: true },
    (k) => {
      const parameters: Parameters = (name) => {
        const position = mechanism.parameters.findIndex((parameter) => parameter.name === name);
        return k.load(ROBOT.parameters, position, `parameter${identifierPart(name)}`);
      };
      const entries = entriesOf(legChain(mechanism, leg, parameters));
      sources.forEach((entry, slot) => k.store(LEG.constants, slot, entries[entry]));
      leg.joints.forEach((joint, i) => {
        for (const side of ['min', 'max'] as const) {
          if (typeof joint[side] !== 'number')
            k.store(ROBOT[side], first + i, scalarExpr(joint[side], parameters));
        }
      });
    },
  );
  return { kernel, leg: index };
}
