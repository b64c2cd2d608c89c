import type { Place } from '../../support/input-error.js';

/** zod drops a `__proto__` key unseen, so in the data it has a space before it, as has any key like it. */
export const dataKey = (key: string): string => (/^ *__proto__$/.test(key) ? ` ${key}` : key);
export const userKey = (key: string): string => (/^ +__proto__$/.test(key) ? key.slice(1) : key);

/** The entries of a map whose keys the user chose. */
export const entriesOf = <T>(record: Record<string, T> = {}): [string, T][] =>
  Object.entries(record).map(([key, value]) => [userKey(key), value]);

/** A value of a YAML file, and its place. */
export class Spot {
  readonly children = new Map<string, { keyPlace: Place; spot: Spot }>();
  /** The number of values in it. */
  size = 1;

  constructor(
    readonly value: unknown,
    readonly place: Place,
    /** A single value as it was typed: `007` and `1.10` stay that as names. */
    readonly text?: string,
  ) {}

  get isMap(): boolean {
    return this.text === undefined && this.value !== null && !Array.isArray(this.value);
  }

  add(key: string, keyPlace: Place, spot: Spot): void {
    this.children.set(key, { keyPlace, spot });
    this.size += spot.size;
  }

  items(): Spot[] {
    return [...this.children.values()].map(({ spot }) => spot);
  }

  /** The value at that path. An absent one has the place of its parent. */
  at(...path: (string | number)[]): Spot {
    return path.reduce<Spot>(
      (spot, key) => spot.children.get(String(key))?.spot ?? new Spot(undefined, spot.place),
      this,
    );
  }

  keyPlace(key: string): Place {
    return this.children.get(key)?.keyPlace ?? this.place;
  }
}
