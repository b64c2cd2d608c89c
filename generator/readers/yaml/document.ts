// YAML or JSON text to checked data that remembers where each value stood.
import { isAlias, isMap, isScalar, isSeq, type ParsedNode } from 'yaml';
import type { z } from 'zod';
import { InputError, type Place } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import { checkLimit, LIMITS } from '../limits.js';
import { cleanText } from '../text/decode.js';
import { dataKey, Spot } from './spot.js';
import { parseSyntax } from './syntax.js';
import { validate } from './validate.js';

export interface YamlDocument<T> {
  data: T;
  /** `root.at('legs', 0).place` is where `data.legs[0]` stands. */
  root: Spot;
}

/** Parses and validates. Any fault is an `InputError` with its line and column. */
export function parseYaml<T>(text: string, schema: z.ZodType<T>, file?: string): YamlDocument<T> {
  const root = parseYamlTree(text, file);
  return { data: validate(root, schema), root };
}

export function parseYamlTree(source: string, file?: string): Spot {
  const { document, placeAt } = parseSyntax(cleanText(source, LIMITS.fileBytes, file), file);
  const root = new TreeBuilder(placeAt).build(document.contents, placeAt(0));
  if (root.value === null) throw new InputError('the file is empty', placeAt(0));
  return root;
}

class TreeBuilder {
  private readonly anchors = new Map<string, Spot>();
  private aliases = 0;

  constructor(private readonly placeAt: (offset: number) => Place) {}

  build(node: ParsedNode | null, fallback: Place): Spot {
    if (!node) return new Spot(null, fallback);
    const place = this.placeAt(node.range[0]);
    if (isAlias(node)) {
      checkLimit(++this.aliases, LIMITS.yamlAliases, 'YAML aliases', place);
      const target = this.anchors.get(node.source);
      if (target) return target;
      throw new InputError(`the alias ${quote(`*${node.source}`)} has no complete anchor before it`, place);
    }
    const spot = this.content(node, place);
    checkLimit(spot.size, LIMITS.yamlValues, 'values (with YAML aliases written out)', place);
    if (node.anchor) this.anchors.set(node.anchor, spot);
    return spot;
  }

  private content(node: ParsedNode, place: Place): Spot {
    if (isScalar(node)) return new Spot(node.value, place, node.source);
    if (isSeq(node)) {
      const items = node.items.map((item) => this.build(item, place));
      const spot = new Spot(
        items.map(({ value }) => value),
        place,
      );
      items.forEach((item, index) => spot.add(String(index), item.place, item));
      return spot;
    }
    if (!isMap(node)) throw new InputError('expected a value, a list or a map', place);

    const data: Record<string, unknown> = Object.create(null);
    const spot = new Spot(data, place);
    const merged: Spot[] = [];
    for (const pair of node.items) {
      const { text: key, place: keyPlace } = this.build(pair.key, place);
      if (key === undefined) throw new InputError('a key must be plain text', keyPlace);
      if (spot.children.has(key)) throw new InputError(`the key ${quote(key)} is given twice`, keyPlace);
      const child = this.build(pair.value, keyPlace);
      if (key === '<<' && isScalar(pair.key) && pair.key.type === 'PLAIN')
        merged.push(...(Array.isArray(child.value) ? child.items() : [child]));
      else spot.add(key, keyPlace, child);
    }
    for (const other of merged) {
      if (!other.isMap) throw new InputError('"<<" takes a map or a list of maps', other.place);
      for (const [key, child] of other.children) {
        if (!spot.children.has(key)) spot.add(key, child.keyPlace, child.spot);
      }
    }
    for (const [key, child] of spot.children) data[dataKey(key)] = child.spot.value;
    return spot;
  }
}
