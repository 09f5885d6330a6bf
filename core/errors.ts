/** The data or the parameters are at fault, and the user can mend them. HTTP answers 4xx; the command line exits 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** @param field The parameter or data option that settles it, as a dotted path, so that a form can point at it. */
  constructor(message: string, readonly field?: string) {
    super(message);
  }
}

/** A file, or a part of one, has no row to use. Among many groups, that one is named and the others go on. */
export class NoRowsError extends InputError {}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** What a step gives, or undefined where the data are at fault. */
export function unlessInputError<Value>(step: () => Value): Value | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
