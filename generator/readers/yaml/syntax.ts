// The yaml library's parser, fed token by token so that an outsized file is refused at once.
import { Composer, type CST, Lexer, LineCounter, Parser } from 'yaml';
import { InputError, type Place } from '../../support/input-error.js';
import { printable } from '../../support/wording.js';
import { checkLimit, LIMITS } from '../limits.js';

export function parseSyntax(source: string, file?: string) {
  // Text copied from a web page is often indented with no-break spaces.
  const text = source.replace(/[\u00a0\u202f]/g, ' ');
  const lines = new LineCounter();
  lines.addNewLine(0);
  const placeAt = (offset: number): Place => {
    const { line, col } = lines.linePos(offset);
    return { file, line, column: col };
  };

  const parser = new Parser(lines.addNewLine);
  const tokens: CST.Token[] = [];
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    const place = placeAt(parser.offset);
    tokens.push(...parser.next(lexeme));
    if (tokens.at(-1)?.type === 'error') break;
    checkLimit(parser.stack.length, LIMITS.nesting, 'levels of nesting', place);
    checkLimit(++count, LIMITS.yamlTokens, 'words and signs', place);
  }
  tokens.push(...parser.end());

  // The caller finds duplicate keys: the library's search for them takes quadratic time.
  const composer = new Composer({ uniqueKeys: false, schema: 'core' });
  const [document, second] = composer.compose(tokens, true, text.length);
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (fault) {
    const general = `not valid YAML or JSON: ${printable(fault.message.slice(0, 200))}`;
    const reason = fault.code === 'TAB_AS_INDENT' ? 'YAML is indented with spaces, not tabs' : general;
    throw new InputError(reason, placeAt(fault.pos[0]));
  }
  if (second) throw new InputError('the file holds more than one YAML document', placeAt(second.range[0]));
  return { document, placeAt };
}
