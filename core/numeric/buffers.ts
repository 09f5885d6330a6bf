/** The same buffer where it holds `length` items, else a new and roomier one that starts with its contents. */
export function withRoom<Buffer extends Float64Array | Int32Array>(buffer: Buffer, length: number): Buffer {
  if (buffer.length >= length) return buffer;
  const larger = new (buffer.constructor as new (length: number) => Buffer)(
    Math.max(length, Math.ceil(1.5 * buffer.length)),
  );
  larger.set(buffer);
  return larger;
}

export function concatenate(parts: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  for (const part of parts) joined.set(part, (end += part.length) - part.length);
  return joined;
}

/** The first item of each column, then the second of each, and so on. */
export function interleave(columns: Float64Array[]): Float64Array {
  const mixed = new Float64Array(columns.length * columns[0].length);
  columns.forEach((column, offset) => {
    for (let i = 0; i < column.length; i++) mixed[i * columns.length + offset] = column[i];
  });
  return mixed;
}
