const SPELLED: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
};

/** Any text, so that inside `\text{}` it reads as itself. What has no shape of its own shows as its code. */
export const texText = (text: string): string =>
  text
    .normalize()
    .replace(/[\p{C}\p{Zl}\p{Zp}\u0300-\u036f]/gu, (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`)
    .replace(/[\\^~<>|{}$&#_%]/g, (special) => SPELLED[special] ?? `\\${special}`)
    .replace(/([-'`])(?=\1)/g, '$1{}');
