import { InputError, messageOf } from "../core/errors.ts";
import { formatMegabytes } from "../store/storage.ts";
import { Refusal } from "../store/refusal.ts";

/** Reads a body as it arrives, and gives up as soon as it is known to pass the limit. */
export async function readBody(request: Request, limit: number): Promise<Uint8Array> {
  const checkSize = (size: number) => {
    if (size <= limit) return;
    throw new Refusal("too-large", `The request is larger than this server's limit of ${formatMegabytes(limit)}.`);
  };
  const declared = Number(request.headers.get("Content-Length")) || 0;
  checkSize(declared);
  let bytes = new Uint8Array(declared), filled = 0;
  try {
    for await (const chunk of request.body ?? []) {
      const needed = filled + chunk.length;
      checkSize(needed);
      if (needed > bytes.length) bytes = new Uint8Array(bytes.buffer.transfer(Math.min(limit, 2 * needed)));
      bytes.set(chunk, filled);
      filled = needed;
    }
  } catch (error) {
    throw error instanceof Refusal ? error : new InputError(`The request broke off: ${messageOf(error)}`);
  }
  return filled === bytes.length ? bytes : new Uint8Array(bytes.buffer.transfer(filled));
}
