export type RefusalCode =
  | "unauthenticated"
  | "forbidden"
  | "not-found"
  | "conflict"
  | "other-user"
  | "too-large"
  | "over-limit"
  | "queue-full"
  | "rate-limited"
  | "stopping"
  | "disk-full";

/** A well-formed request that cannot be granted. Its message is meant for the user. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(readonly code: RefusalCode, message: string, readonly field?: string) {
    super(message);
  }
}
