// The columns of a DH table.
import { distance } from 'fastest-levenshtein';
import { InputError } from '../../support/input-error.js';
import { quote } from '../../support/wording.js';
import type { Convention } from '../geometry.js';
import type { Hints } from '../hints.js';
import type { Heading } from './header.js';
import type { Header, Table, TableKind } from './table.js';

const SPELLINGS = {
  alpha: /^(alpha|alfa|(link)?twist(angle|alpha)?)$/,
  a: /^(a|linklengtha?)$/,
  d: /^(d|linkoffsetd?)$/,
  theta: /^(theta|teta|jointangle(theta)?)$/,
  offset: /^((theta|joint|q)?offset|theta0)$/,
  type: /^((joint)?type|kind|sigma)$/,
  name: /^((joint)?name)$/,
  label: /^(joint|link|axis|frame|kinematics|i|j|n|no|nr|id|index|joint(no|nr|number|index))$/,
  min: /^(q|theta|joint)?(min|minimum|lower)(limit|angle|position)?$|^limit(min|lower)$/,
  max: /^(q|theta|joint)?(max|maximum|upper)(limit|angle|position)?$|^limit(max|upper)$/,
  range: /^(joint|motion|working)?(range|limits?)$/,
  maxSpeed: /^((max|maximum)?(speed|velocity|vel)(limit|max)?|vmax|qdmax)$/,
  maxAcceleration: /^((max|maximum)?(acceleration|accel|acc)(limit|max)?|qddmax)$/,
  actuated: /^(actuated|driven)$/,
  reverse: /^(reversed?|flip)$/,
};

export type DhColumn = keyof typeof SPELLINGS;
export type DhColumns = Partial<Record<DhColumn, number>>;

const COLUMNS = Object.keys(SPELLINGS) as DhColumn[];

/** `ai` and `θi` are `a` and `theta`. */
const columnOf = ({ key }: Heading): DhColumn | undefined =>
  COLUMNS.find(
    (column) => SPELLINGS[column].test(key) || SPELLINGS[column].test(key.replace(/(?<=.)[ij]$/, '')),
  );

export const DH_TABLE: TableKind = {
  score(headings) {
    const columns = headings.map(columnOf).filter((column) => column !== undefined);
    const geometry = new Set(columns.filter((column) => ['alpha', 'a', 'd', 'theta'].includes(column)));
    return geometry.size < 2 ? 0 : columns.length;
  },
  expected: 'a DH table needs a row that names the columns alpha, a, d and theta',
};

export function findColumns(table: Table, header: Header, hints: Hints): DhColumns {
  const columns: DhColumns = {};
  const unknown: number[] = [];
  const fail = (reason: string, cell: number) => new InputError(reason, table.place(header.row, cell));
  header.headings.forEach((heading, cell) => {
    const column = columnOf(heading);
    const first = column && columns[column];
    if (!column || (column === 'label' && first !== undefined)) unknown.push(cell);
    else if (first === undefined) columns[column] = cell;
    else
      throw fail(`${quote(header.headings[first].text)} and ${quote(heading.text)} are both ${column}`, cell);
  });

  for (const cell of unknown) {
    const { key, text } = header.headings[cell];
    if (key === 'r') {
      throw fail(
        '"r" is along x in some books and along z in others: name the columns a (x) and d (z)',
        cell,
      );
    }
    const meant = COLUMNS.find(
      (name) => name.length > 3 && distance(name.toLowerCase(), key) === 1 && key !== 'beta',
    );
    if (meant && !(meant in columns))
      throw fail(`unknown column ${quote(text)}; did you mean "${meant}"?`, cell);
    // Passing over one of these would change the robot. A lost Greek letter shows as "?".
    if (
      /^(b|beta|gamma|q|sign|direction)$|theta|alpha|offset|limit|^(min|max)$/.test(key) ||
      /^[?\ufffd]/.test(text)
    ) {
      throw fail(
        `unknown column ${quote(text)}: the known ones are ${COLUMNS.join(', ').replace(' label,', '')}`,
        cell,
      );
    }
    if (key === '') continue;
    hints.add('column', quote(text), table.place(header.row, cell), (names) => `${names}: column not used`);
  }
  const missing = (['alpha', 'a', 'd'] as const).find((column) => !(column in columns));
  if (missing) throw fail(`the table has no column "${missing}"`, 0);
  if ('range' in columns && ('min' in columns || 'max' in columns)) {
    throw fail('give either a range, or min and max', columns.range ?? 0);
  }
  return columns;
}

export function findConvention(
  table: Table,
  header: Header,
  columns: DhColumns,
  given?: Convention,
): Convention {
  const fail = (reason: string) => new InputError(reason, table.place(header.row, columns.alpha ?? 0));
  const isPrevious = (cell = -1) => header.headings[cell]?.previous;
  const modified = isPrevious(columns.alpha) && isPrevious(columns.a) && !isPrevious(columns.d);
  if (modified && given === 'dh')
    throw fail('the index i-1 marks a modified DH table, but the convention is dh');
  if (given ?? modified) return given ?? 'mdh';
  throw fail(
    'the table does not tell its convention: give --convention dh for Rz(theta) Tz(d) Tx(a) Rx(alpha), ' +
      'or --convention mdh for Rx(alpha) Tx(a) Rz(theta) Tz(d)',
  );
}
