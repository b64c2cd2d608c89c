const MOST_SHOWN = 12;

export function listFailures(failures: readonly string[]): string {
  const rest = failures.length > MOST_SHOWN ? [`and ${failures.length - MOST_SHOWN} more`] : [];
  return [...failures.slice(0, MOST_SHOWN), ...rest].map((failure) => `\n  ${failure}`).join('');
}

/** Generated code failed a check, which is a fault of the generator's. Nothing was written. */
export class VerificationError extends Error {
  override readonly name = 'VerificationError';

  constructor(readonly failures: readonly string[]) {
    super(`the generated code failed its checks, so nothing was written:${listFailures(failures)}`);
  }
}
