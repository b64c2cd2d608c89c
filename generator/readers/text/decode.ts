// The one place where bytes become text.
import { isUtf8 } from 'node:buffer';
import { InputError } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';

const MARKS: [string, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const NOT_TEXT: [string, number[]][] = [
  ['a spreadsheet or a zip archive: save the sheet as CSV', [0x50, 0x4b, 3, 4]],
  ['a spreadsheet: save the sheet as CSV', [0xd0, 0xcf, 0x11, 0xe0]],
  ['compressed: unpack it first', [0x1f, 0x8b]],
];

const WINDOWS_1252 = new TextDecoder('windows-1252');

/** The bytes that tell an encoding from the start of a stream. */
export const SIGNATURE_LENGTH = 4;

function markedEncoding(head: Buffer): string | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, k) => head[k] === byte))?.[0];
}

/** UTF-16 and UTF-32 without a mark show in the zero bytes of their first letters; XML may name its encoding. */
function evidentEncoding(head: Buffer): string | undefined {
  const zeros = [...head.subarray(0, SIGNATURE_LENGTH)].map((byte) => (byte === 0 ? '0' : 'x')).join('');
  if (zeros === 'x000' || zeros === '000x') return zeros === 'x000' ? 'utf-32le' : 'utf-32be';
  if (/^(x0|xxx0)/.test(zeros)) return 'utf-16le';
  if (/^(0x|xx0x)/.test(zeros)) return 'utf-16be';
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)["']/.exec(
    head.toString('latin1', 0, 200),
  )?.[1];
  return declared && !/^(utf|ucs|unicode|(us-)?ascii)/i.test(declared) && !isUtf8(head)
    ? declared
    : undefined;
}

/** Decodes a file piece by piece. */
export class Decoder {
  /** The most bytes in a row that were not UTF-8, and were read as Windows-1252 with nothing to confirm that. */
  longestGuess = 0;
  private readonly encoding?: string;
  private readonly decoder?: TextDecoder;
  private held = Buffer.alloc(0);

  constructor(head: Buffer, encoding?: string, file?: string) {
    const binary = NOT_TEXT.find(([, mark]) => mark.every((byte, k) => head[k] === byte));
    if (binary) throw new InputError(`the file is ${binary[0]}`, { file });
    this.encoding = markedEncoding(head) ?? encoding?.toLowerCase() ?? evidentEncoding(head);
    if (this.encoding?.startsWith('utf-32')) return;
    try {
      this.decoder = this.encoding === undefined ? undefined : new TextDecoder(this.encoding);
    } catch {
      const examples = 'utf-8, utf-16le, windows-1252 or shift_jis';
      throw new InputError(`unknown encoding ${quote(this.encoding ?? '')}: use one such as ${examples}`, {
        file,
      });
    }
  }

  write(bytes: Uint8Array, last = false): string {
    if (this.decoder)
      return this.decoder.decode(bytes, { stream: true }) + (last ? this.decoder.decode() : '');
    const all = Buffer.concat([this.held, bytes]);
    const wide = this.encoding !== undefined;
    const end = wide ? all.length - (all.length % 4) : last ? all.length : wholeCharacters(all);
    this.held = all.subarray(end);
    if (wide) return fromUtf32(all.subarray(0, end), this.encoding === 'utf-32be');
    const whole = all.subarray(0, end);
    if (isUtf8(whole)) return whole.toString('utf8');
    // Run by run, for files that were pieced together from several sources.
    return whole
      .toString('latin1')
      .replace(/[\x80-\xff]+/g, (run) => this.fromUnknown(Buffer.from(run, 'latin1')));
  }

  private fromUnknown(run: Buffer): string {
    if (isUtf8(run)) return run.toString('utf8');
    this.longestGuess = Math.max(this.longestGuess, run.length);
    // Without `stream`, some Node versions take a short cut through Latin-1 and lose the dashes and quotes.
    return WINDOWS_1252.decode(run, { stream: true });
  }
}

/** The length without a UTF-8 character that may go on in the next piece. */
function wholeCharacters(bytes: Buffer): number {
  for (let end = bytes.length; end > Math.max(bytes.length - 4, 0); end--) {
    if (bytes[end - 1] < 0x80) break;
    if (bytes[end - 1] >= 0xc0) return end - 1;
  }
  return bytes.length;
}

function fromUtf32(bytes: Buffer, bigEndian: boolean): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    const code = bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    text += code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
  }
  return text;
}

export function tooLarge(limit: number, file?: string): InputError {
  return new InputError(`the file is too large: the limit is ${limit / 2 ** 20} MB`, { file });
}

/** Whole text with `\n` for every line ending, and without a byte-order mark or a DOS end-of-file mark. */
export function cleanText(text: string, limit: number, file?: string): string {
  if (text.length > limit) throw tooLarge(limit, file);
  let end = text.length;
  while (end > 0 && '\x1a\0'.includes(text[end - 1])) end--;
  const clean = text
    .slice(0, end)
    .replace(/^(\ufeff|ï»¿)+/, '')
    .replace(/\r\r?\n?/g, (ending) => (ending === '\r\r' ? '\n\n' : '\n'));
  const zero = clean.indexOf('\0');
  if (zero < 0) return clean;
  const lines = clean.slice(0, zero).split('\n');
  throw new InputError('the file is not text: it holds a zero byte', {
    file,
    line: lines.length,
    column: lines[lines.length - 1].length + 1,
  });
}
