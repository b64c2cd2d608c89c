/** Milliseconds for one call of each job. The jobs take turns, so that a noisy moment hits all alike. */
export function medianTimes<Name extends string>(
  jobs: Record<Name, () => void>,
  rounds = 9,
): Record<Name, number> {
  const entries = Object.entries<() => void>(jobs);
  const times = entries.map((): number[] => []);
  const warmUp = 2;
  for (let round = 0; round < warmUp + rounds; round++) {
    entries.forEach(([, job], i) => {
      const start = performance.now();
      job();
      if (round >= warmUp) times[i].push(performance.now() - start);
    });
  }
  return Object.fromEntries(entries.map(([name], i) => [name, quantile(times[i], 0.5)])) as Record<
    Name,
    number
  >;
}

export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

/** To three significant digits. */
export const figure = (value: number): string => String(Number(value.toPrecision(3)));

export const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

export function printTable(title: string, header: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]) =>
    `| ${cells.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)).join(' | ')} |`;
  console.log(
    ['', `### ${title}`, '', line(header), line(header.map(() => '---')), ...rows.map(line)].join('\n'),
  );
}
