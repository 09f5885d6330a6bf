/** The same buffer where it holds `length` items, else a new and roomier one that starts with its contents. */
export function withRoom<Buffer extends Float64Array | Int32Array>(buffer: Buffer, length: number): Buffer {
  if (buffer.length >= length) return buffer;
  const larger = new (buffer.constructor as new (length: number) => Buffer)(
    Math.max(length, Math.ceil(1.5 * buffer.length)),
  );
  larger.set(buffer);
  return larger;
}
