// The chains that a study asks for.
import { enumerateChains, type LegStructure } from './chains.js';
import { letters, plainLetters } from './rows.js';
import type { Mountings } from './screen.js';

/** `patterns` are joint letters, merged (RUU) or not (RRRRR), in which `*` stands for any. */
export function selectChains(
  { kind, passiveSliders, offsets }: Mountings,
  patterns: string[],
): LegStructure[] {
  const wanted = new RegExp(`^(${patterns.join('|').replaceAll('*', '.*')})$`);
  const chains = enumerateChains(kind, passiveSliders + 1).filter(({ rows }) =>
    [letters(rows), plainLetters(rows)].some((text) => wanted.test(text)),
  );
  if (!offsets) return chains;
  // With all their lengths, chains that differ only in which ones they need are the same.
  const angles = chains.map(({ rows }) => JSON.stringify(rows, ['type', 'alpha', 'theta']));
  return chains.filter((_, i) => angles.indexOf(angles[i]) === i);
}
