/** A spot in a user's file. Lines and columns count from 1. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** A fault in what the user gave us, as opposed to a fault of ours. The command line exits with 2. */
export class InputError extends Error implements Place {
  override readonly name = 'InputError';
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;

  constructor(
    readonly reason: string,
    place: Place = {},
  ) {
    super(withPlace(reason, place));
    this.file = place.file;
    this.line = place.line;
    this.column = place.column;
  }
}

export function withPlace(text: string, { file, line, column }: Place): string {
  const where = [file, line, column].filter((part) => part !== undefined).join(':');
  return where ? `${where}: ${text}` : text;
}

/** For `createSolver` and its kin, whose RangeError means options that they cannot honour. */
export function withUsersOptions<Result>(create: () => Result): Result {
  try {
    return create();
  } catch (error) {
    throw error instanceof RangeError ? new InputError(error.message) : error;
  }
}
