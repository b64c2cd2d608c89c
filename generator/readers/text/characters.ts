/** The source of a regular expression for a decimal number. */
export const UNSIGNED_NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;

/** Undoes what word processors and data sheets do to numbers: dashes for minus, odd and invisible spaces. */
export const plainCharacters = (text: string): string =>
  text
    .normalize('NFC')
    .replace(/[\u2010-\u2015\u2212\ufe63\uff0d]/g, '-')
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g, '')
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/\s+/g, ' ')
    .trim();

const NUMBER = new RegExp(`^[-+]?${UNSIGNED_NUMBER}$`);

/** Stricter than `Number`, which also takes an empty text, `0x10` and `Infinity`. */
export const isPlainNumber = (text: string): boolean => NUMBER.test(text);
