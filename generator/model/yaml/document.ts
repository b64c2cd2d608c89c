// YAML or JSON text to checked data that remembers where each value stood.
import { isAlias, isMap, isScalar, isSeq, LineCounter, type ParsedNode, parseDocument } from 'yaml';
import type { z } from 'zod';
import { InputError, type Place } from '../input-error.js';
import { checkLimit, LIMITS } from '../limits.js';
import { cleanText } from '../text/decode.js';
import { readTextFile } from '../text/read.js';
import { printable, quote } from '../wording.js';
import { validate } from './validate.js';
import { dataKey, Spot } from './spot.js';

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

export function loadYaml<T>(file: string, schema: z.ZodType<T>, encoding?: string): YamlDocument<T> {
  return parseYaml(readTextFile(file, { encoding }).text, schema, file);
}

const ADVICE: Record<string, string> = {
  MULTIPLE_DOCS: 'the file holds more than one YAML document',
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
  RESOURCE_EXHAUSTION: `too many levels of nesting: the limit is ${LIMITS.nesting}`,
};

export function parseYamlTree(source: string, file?: string): Spot {
  const text = withPlainIndents(cleanText(source, LIMITS.fileBytes, file));
  const lineCounter = new LineCounter();
  // Duplicate keys are found below: the library's search for them takes quadratic time.
  const document = parseDocument(text, {
    lineCounter,
    uniqueKeys: false,
    prettyErrors: false,
    schema: 'core',
  });
  const placeAt = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  const [fault] = [
    ...document.errors,
    ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED'),
  ];
  if (fault) {
    const reason = ADVICE[fault.code] ?? `not valid YAML or JSON: ${printable(fault.message.slice(0, 200))}`;
    throw new InputError(reason, placeAt(fault.pos[0]));
  }
  const root = new TreeBuilder(placeAt).build(document.contents, placeAt(0), 0);
  if (root.value === null) throw new InputError('the file is empty', placeAt(0));
  return root;
}

/** Text copied from a web page is often indented with no-break spaces. */
const withPlainIndents = (text: string): string => text.replace(/[\u00a0\u202f]/g, ' ');

class TreeBuilder {
  private readonly anchors = new Map<string, Spot>();
  private aliases = 0;

  constructor(private readonly placeAt: (offset: number) => Place) {}

  build(node: ParsedNode | null, fallback: Place, depth: number): Spot {
    if (!node) return new Spot(null, fallback);
    const place = this.placeAt(node.range[0]);
    checkLimit(depth, LIMITS.nesting, 'levels of nesting', place);
    if (isAlias(node)) {
      checkLimit(++this.aliases, LIMITS.yamlAliases, 'YAML aliases', place);
      const target = this.anchors.get(node.source);
      if (target) return target;
      throw new InputError(`the alias ${quote(`*${node.source}`)} has no complete anchor before it`, place);
    }
    const spot = this.content(node, place, depth + 1);
    checkLimit(spot.size, LIMITS.yamlValues, 'values (with YAML aliases written out)', place);
    if (node.anchor) this.anchors.set(node.anchor, spot);
    return spot;
  }

  private content(node: ParsedNode, place: Place, depth: number): Spot {
    if (isScalar(node)) return new Spot(node.value, place, node.source);
    if (isSeq(node)) {
      const items = node.items.map((item) => this.build(item, place, depth));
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
      const { text: key, place: keyPlace } = this.build(pair.key, place, depth);
      if (key === undefined) throw new InputError('a key must be plain text', keyPlace);
      if (spot.children.has(key)) throw new InputError(`the key ${quote(key)} is given twice`, keyPlace);
      const child = this.build(pair.value, keyPlace, depth);
      if (key === '<<') merged.push(...(Array.isArray(child.value) ? child.items() : [child]));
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
