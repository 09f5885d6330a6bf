import { Deserializer, Serializer } from "node:v8";
import { InputError, messageOf } from "../../core/errors.ts";
import type { Stage } from "../../core/tasks/task.ts";

/** Plain data as bytes, exactly: typed arrays, NaN and −0 survive. The buffers in `apart` are left out. */
export function serialise(value: unknown, apart: ArrayBuffer[] = []): Uint8Array {
  // Unlike `v8.serialize`, the bare class gives each typed array a buffer of its own when it is read back.
  const serializer = new Serializer();
  serializer.writeHeader();
  apart.forEach((buffer, id) => serializer.transferArrayBuffer(id, buffer));
  serializer.writeValue(value);
  const { buffer, byteOffset, length } = serializer.releaseBuffer();
  return new Uint8Array(buffer, byteOffset, length);
}

export function deserialise<Value>(bytes: Uint8Array, apart: ArrayBuffer[] = []): Value {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  apart.forEach((buffer, id) => deserializer.transferArrayBuffer(id, buffer));
  return deserializer.readValue() as Value;
}

/** A stage as bytes. Its large arrays stand apart, so that those which several stages share can travel once. */
export interface PackedStage {
  body: Uint8Array;
  buffers: ArrayBuffer[];
}

const LARGE_BYTES = 4096;

function largeBuffers(root: object): ArrayBuffer[] {
  const buffers = new Set<ArrayBuffer>(), found = new Set([root]);
  for (const value of found) {
    if (ArrayBuffer.isView(value)) {
      if (value.buffer.byteLength >= LARGE_BYTES) buffers.add(value.buffer as ArrayBuffer);
      continue;
    }
    for (const part of Array.isArray(value) ? value : Object.values(value)) {
      if (part && typeof part === "object") found.add(part);
    }
  }
  return [...buffers];
}

export function packStage(stage: Stage): PackedStage {
  const buffers = largeBuffers(stage);
  return { body: serialise(stage, buffers), buffers };
}

export function unpackStage({ body, buffers }: PackedStage): Stage {
  return deserialise(body, buffers);
}

export interface PackedError {
  name: string;
  message: string;
  stack?: string;
  input?: { field?: string };
}

export function packError(error: unknown): PackedError {
  const { name, stack } = error instanceof Error ? error : new Error();
  const input = error instanceof InputError ? { field: error.field } : undefined;
  return { name, message: messageOf(error), stack, input };
}

export function unpackError({ name, message, stack, input }: PackedError): Error {
  if (input) return new InputError(message, input.field);
  return Object.assign(new Error(message), { name, stack });
}
