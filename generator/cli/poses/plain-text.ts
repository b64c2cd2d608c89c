// Lets several threads parse one table, with the same result as one.
//
// What a cell means may depend on earlier rows: on their decimal marks, their units and their open quotes. Rows of
// bare numbers between commas teach the reader nothing, so any reader that has seen the table's start can take them.

const [NEWLINE, RETURN, SPACE, COMMA] = Buffer.from('\n\r ,');
const IS_IN_NUMBERS = new Uint8Array(256);
for (const byte of Buffer.from('0123456789+-.eE,\n')) IS_IN_NUMBERS[byte] = 1;

/** More than the titles and the header may take; its last lines are more than one quoted cell may span. */
const START_LINES = 140;
const PLAIN_LINES_OF_START = 34;
const LONGEST_PIECE = 2 ** 22;

export interface PlainText {
  /** The table's first lines, and their number. */
  start: Uint8Array;
  skip: number;
  /** Whole lines, and the number of lines between the start and them. */
  bytes: Uint8Array;
  offset: number;
}

/** Every byte of the table passes here, on the one thread that cannot be multiplied. */
function isPlain(bytes: Buffer): boolean {
  for (let i = 0, { length } = bytes; i < length; i++) {
    const byte = bytes[i];
    if (IS_IN_NUMBERS[byte] === 1) continue;
    if (byte === SPACE ? bytes[i - 1] !== COMMA : byte !== RETURN || bytes[i + 1] !== NEWLINE) return false;
  }
  return true;
}

/** Where each line ends, after its line break. */
function lineEnds(bytes: Buffer): number[] {
  const ends: number[] = [];
  for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, end + 1)) ends.push(end + 1);
  return ends;
}

/** Yields the table's start, gives plain text to `divert` while it lasts, and then yields all the rest. */
export async function* withoutPlainText(
  source: AsyncIterable<Buffer>,
  divert: (text: PlainText) => Promise<void>,
): AsyncGenerator<Uint8Array> {
  let held = Buffer.alloc(0);
  let start: Uint8Array | undefined;
  let offset = 0;
  let isDiverting = true;
  // Empty lines in place of the diverted ones keep the line numbers.
  function* resume() {
    isDiverting = false;
    for (; offset > 0; offset -= Math.min(offset, 4096)) yield Buffer.alloc(Math.min(offset, 4096), NEWLINE);
    yield held;
  }
  for await (const piece of source) {
    if (!isDiverting) {
      yield piece;
      continue;
    }
    held = Buffer.concat([held, piece]);
    let ends = lineEnds(held);
    if (!start && ends.length >= START_LINES) {
      const end = ends[START_LINES - 1];
      if (!isPlain(held.subarray(ends[START_LINES - PLAIN_LINES_OF_START], end))) {
        yield* resume();
        continue;
      }
      yield (start = Uint8Array.from(held.subarray(0, end)));
      held = held.subarray(end);
      ends = lineEnds(held);
    }
    const bytes = held.subarray(0, start ? (ends.at(-1) ?? 0) : 0);
    if (held.length > LONGEST_PIECE || !isPlain(bytes)) yield* resume();
    else if (start && bytes.length > 0) {
      await divert({ start, skip: START_LINES, bytes, offset });
      held = held.subarray(bytes.length);
      offset += ends.length;
    }
  }
  if (isDiverting && held.length > 0) yield* resume();
}
