// Writes values of a graph down one after the other, each in terms of the names that came before.
import type { MathNode } from 'mathjs';
import { type Expr, isNode, type Node, nodesOf } from './graph.js';
import { type Alias, maskOf, toMathjs } from './to-mathjs.js';

/** One thing in both notations. As the name of a value, `text` is an identifier. */
export interface Notation {
  text: string;
  tex: string;
}

export interface Definition {
  name: string;
  value: MathNode;
}

/** A subexpression gets a name when it has more symbols and numbers than this. */
const [MOST_IF_SHARED, MOST_IF_USED_ONCE] = [3, 12];

const shownOperands = (node: Node): readonly Expr[] => {
  const mask = maskOf(node);
  return mask ? [mask.tested] : node.operands;
};

export class Worksheet {
  private readonly aliases = new Map<Node, Alias>();
  private readonly texByName = new Map<string, string>();
  private readonly uses = new Map<Expr, number>();
  private pending: Definition[] = [];
  private serial = 0;

  /** `roots` is all that will be written. No made-up name will be one of the `reserved`. */
  constructor(
    roots: Iterable<Expr>,
    private readonly reserved: ReadonlySet<string>,
  ) {
    for (const node of nodesOf(roots)) {
      for (const operand of shownOperands(node)) this.uses.set(operand, (this.uses.get(operand) ?? 0) + 1);
    }
  }

  readonly texOf = (name: string): string => this.texByName.get(name) as string;

  /** Takes a name for good: the one wanted or, if that is in use, a like one. */
  claim({ text, tex }: Notation): string {
    let name = text;
    while (this.texByName.has(name) || this.reserved.has(name)) name += '_';
    this.texByName.set(name, tex);
    return name;
  }

  /** Gives an input exactly this name, which should be among the reserved. */
  declare(input: Node, { text, tex }: Notation): void {
    this.texByName.set(text, tex);
    this.aliases.set(input, { name: text, negated: false });
  }

  /** The value in terms of the names so far. */
  express(value: Expr): MathNode {
    if (isNode(value)) this.nameLongParts(unsigned(value), true);
    return toMathjs(value, (node) => this.aliases.get(node));
  }

  /** How many symbols and numbers it takes to write the value. */
  sizeOf(value: Expr): number {
    if (!isNode(value) || this.aliases.has(value)) return 1;
    return shownOperands(value).reduce((size: number, operand) => size + this.sizeOf(operand), 0);
  }

  /** Whether the value is a constant, an input, or has a name. */
  isKnown(value: Expr): boolean {
    return !isNode(value) || this.aliases.has(unsigned(value));
  }

  /** Names the value from here on. */
  define(notation: Notation, value: Node, written = this.express(value)): Definition {
    const definition = { value: written, name: this.claim(notation) };
    this.aliases.set(unsigned(value), { name: definition.name, negated: value.op === 'neg' });
    this.pending.push(definition);
    return definition;
  }

  /** The definitions since the last call, in an order in which they can be evaluated. */
  takeDefinitions(): Definition[] {
    const definitions = this.pending;
    this.pending = [];
    return definitions;
  }

  private nameLongParts(value: Expr, isWhole: boolean): void {
    if (!isNode(value) || this.aliases.has(value)) return;
    for (const operand of shownOperands(value)) this.nameLongParts(operand, false);
    if (isWhole || value.op === 'neg') return;
    const most = (this.uses.get(value) ?? 0) > 1 ? MOST_IF_SHARED : MOST_IF_USED_ONCE;
    if (this.sizeOf(value) <= most && !maskOf(value)) return;
    this.serial++;
    this.define({ text: `t${this.serial}`, tex: `t_{${this.serial}}` }, value);
  }
}

/** Users of a negation take its operand, so that is the node which must carry the name. */
export const unsigned = (node: Node): Node => (node.op === 'neg' ? (node.operands[0] as Node) : node);
