// zod's findings as one message with a place.
import { z } from 'zod';
import { InputError } from '../../support/input-error.js';
import { listed, quote, suggestion } from '../../support/wording.js';
import { type Spot, userKey } from './spot.js';

type Issue = z.core.$ZodIssue;

export function validate<T>(root: Spot, schema: z.ZodType<T>): T {
  const result = schema.safeParse(root.value, { error: unknownKeyMessage, jitless: true });
  if (result.success) return result.data;
  const issues = result.error.issues.flatMap(narrowed);
  // A misspelt key also shows as a missing one, so it goes first.
  throw explain(issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0], root);
}

function unknownKeyMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys' || !(issue.inst instanceof z.ZodObject)) return undefined;
  const key = userKey(issue.keys[0]);
  const start = `unknown key ${quote(key)}`;
  if (issue.input?.[issue.keys[0]] === null) {
    if (/^\d/.test(key) && !issue.keys.some((part) => part.includes(')')))
      return `${start}: write decimals with a point, not a comma`;
    if (!/^[a-z]\w*$/i.test(key)) {
      return `${start}: inside { }, a colon needs a space after it, and a value with commas needs quotes`;
    }
  }
  return start + suggestion(key, Object.keys(issue.inst.shape));
}

const isWrongKind = (issue: Issue): boolean =>
  issue.path.length === 0 &&
  (issue.code === 'invalid_type' ||
    issue.code === 'invalid_value' ||
    (issue.code === 'invalid_union' && issue.errors.every((branch) => branch.some(isWrongKind))));

/** Of a union's alternatives, the one that the user evidently meant. */
function narrowed(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const meant = issue.errors.find((branch) => !branch.some(isWrongKind));
  if (!meant) return [issue];
  return meant.flatMap((inner) => narrowed({ ...inner, path: [...issue.path, ...inner.path] }));
}

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a map of keys',
  record: 'a map of keys',
};

function expected(issue: Issue): string[] {
  if (issue.code === 'invalid_type') return [KINDS[issue.expected] ?? issue.expected];
  if (issue.code === 'invalid_value') return [`one of ${listed(issue.values.map(String), 20, 'or')}`];
  return issue.code === 'invalid_union' ? [...new Set(issue.errors.flat().flatMap(expected))] : [];
}

function found(spot: Spot): string {
  if (spot.value === null) return 'nothing';
  return spot.text === undefined ? KINDS[spot.isMap ? 'object' : 'array'] : quote(spot.text);
}

function explain(issue: Issue, root: Spot): InputError {
  const path = issue.path.map((key) => (typeof key === 'number' ? key : userKey(String(key))));
  const spot = root.at(...path);
  if (issue.code === 'unrecognized_keys') {
    return new InputError(issue.message, spot.keyPlace(userKey(issue.keys[0])));
  }
  const key = path.findLast((part) => typeof part === 'string');
  const name = key === undefined ? 'the file' : quote(key);
  const subject = typeof path.at(-1) === 'number' ? `an entry of ${name}` : name;
  const wanted = expected(issue).join(' or ').replace('a number or text', 'a number or a formula');
  const fail = (reason: string) => new InputError(`${subject} ${reason}`, spot.place);

  if (spot.value === undefined) return fail(wanted ? `is missing: give ${wanted}` : 'is missing');
  if (wanted) {
    const choices = issue.code === 'invalid_value' && issue.values.length > 4 ? issue.values.map(String) : [];
    return fail(`must be ${wanted}, not ${found(spot)}${spot.text ? suggestion(spot.text, choices) : ''}`);
  }
  if (issue.code === 'too_small' || issue.code === 'too_big') {
    const [side, bound] = issue.code === 'too_small' ? ['least', issue.minimum] : ['most', issue.maximum];
    if (!Array.isArray(spot.value)) return fail(`must be at ${side} ${bound}, not ${found(spot)}`);
    const count = `${issue.exact ? '' : `at ${side} `}${bound} ${bound === 1 ? 'entry' : 'entries'}`;
    return fail(`must have ${count}, not ${spot.value.length}`);
  }
  return fail(`is not valid: ${issue.message}`);
}
