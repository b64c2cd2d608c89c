// One formula for several lists of values: what differs between the lists becomes a variable.
import { type Expr, isNode } from './graph.js';
import { neg } from './operations.js';

export interface SharedEntries {
  /** For each entry, the number that all lists have there, or else its variable. */
  shared: (number | { variable: number; negated: boolean })[];
  /** For each variable, the entry that gives its values. */
  sources: number[];
}

const keyOf = (values: Expr[]): string =>
  values.map((value) => (isNode(value) ? `#${value.id}` : value)).join();

/** Entries that are equal or opposite in every list have one variable. */
export function shareEntries(lists: readonly (readonly Expr[])[]): SharedEntries {
  const variables = new Map<string, number>();
  const sources: number[] = [];
  const shared = lists[0].map((first, entry) => {
    const values = lists.map((list) => list[entry]);
    if (!isNode(first) && values.every((value) => value === first)) return first;
    const opposite = variables.get(keyOf(values.map(neg)));
    if (opposite !== undefined) return { variable: opposite, negated: true };
    if (!variables.has(keyOf(values))) variables.set(keyOf(values), sources.push(entry) - 1);
    return { variable: variables.get(keyOf(values)) as number, negated: false };
  });
  return { shared, sources };
}
