const PAGE_BYTES = 65536;

const compiled = new Map<string, WebAssembly.Module>();

/** A new instance, with a memory of its own, of one of the binaries beside this file. */
export function loadKernel<Exports extends { memory: WebAssembly.Memory }>(binary: string): Exports {
  if (!compiled.has(binary)) compiled.set(binary, new WebAssembly.Module(Uint8Array.fromBase64(binary)));
  return new WebAssembly.Instance(compiled.get(binary)!).exports as unknown as Exports;
}

/** The addresses of blocks of these sizes in bytes, laid end to end in a memory that is grown to hold them. None is 0. */
export function allocate(memory: WebAssembly.Memory, sizes: number[]): number[] {
  let end = 16;
  const addresses = sizes.map((bytes) => {
    const start = end;
    end += 16 * Math.ceil(bytes / 16);
    return start;
  });
  if (end > memory.buffer.byteLength) memory.grow(Math.ceil((end - memory.buffer.byteLength) / PAGE_BYTES));
  return addresses;
}
