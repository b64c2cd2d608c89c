// One row of CSV to its cells, and back. Rows are split one at a time, so a bad one cannot spoil the next.

/** A space stands for any run of white space. */
export const DELIMITERS = ['\t', ';', ',', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

export type Split = string[] | 'open quote' | 'text after quote';

/** The cells, trimmed. `starts` receives the offset of each. */
export function splitCells(text: string, delimiter: Delimiter, starts?: number[]): Split {
  if (delimiter === ' ') {
    // A unit in brackets stays with its header.
    const words = [...text.matchAll(/\S+(?: [[(]\S+)?/g)];
    for (const { index } of words) starts?.push(index);
    return words.map(([word]) => word.replace(/^"(.*)"$/, '$1'));
  }
  const cells: string[] = [];
  for (let at = 0; at <= text.length;) {
    while (text[at] === ' ') at++;
    starts?.push(at);
    const closing = text[at] === '"' ? closingQuote(text, at) : at - 1;
    if (closing === undefined) return 'open quote';
    const next = text.indexOf(delimiter, closing + 1);
    const end = next < 0 ? text.length : next;
    const rest = text.slice(closing + 1, end).trim();
    if (closing < at) cells.push(rest);
    else if (rest !== '') return 'text after quote';
    else
      cells.push(
        text
          .slice(at + 1, closing)
          .replaceAll('""', '"')
          .trim(),
      );
    at = end + 1;
  }
  return cells;
}

function closingQuote(text: string, opening: number): number | undefined {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at < 0 ? undefined : at;
}

/** A cell for a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvCell(value: string | number): string {
  if (typeof value === 'number') return String(value);
  const text = /^(\s*[-=+@＝＋－＠]|[\t\r\n])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A line of a CSV file, with its line break. */
export const csvRow = (cells: readonly (string | number)[]): string => `${cells.map(csvCell).join(',')}\n`;
