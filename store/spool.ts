import { join } from "node:path";
import { CHUNK_BYTES } from "./blobs.ts";
import { newId } from "./rows.ts";

/** A reader that takes nothing for this long loses its file. */
const STALLED_MILLISECONDS = 600_000;

/** A file with no name, whose room the system takes back when it is closed, even by a crash. */
async function writeNameless(folder: string, bytes: Uint8Array): Promise<Deno.FsFile> {
  const path = join(folder, `download-${newId()}`);
  const file = await Deno.open(path, { createNew: true, read: true, write: true, mode: 0o600 });
  try {
    await Deno.remove(path);
    for (let written = 0; written < bytes.length;) {
      written += await file.write(bytes.subarray(written, written + CHUNK_BYTES));
    }
    await file.seek(0, Deno.SeekMode.Start);
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}

/** Lets a large download wait for its reader on disk, and empties `bytes`. On a full disk it waits in memory after all. */
export async function spool(folder: string, bytes: Uint8Array): Promise<Uint8Array | ReadableStream<Uint8Array>> {
  const file = bytes.length > CHUNK_BYTES && await writeNameless(folder, bytes).catch(() => false as const);
  if (!file) return bytes;
  (bytes.buffer as ArrayBuffer).transfer(0);
  let timer: ReturnType<typeof setTimeout> | undefined, isOpen = true;
  const close = () => {
    clearTimeout(timer);
    if (isOpen) file.close();
    isOpen = false;
  };
  const wait = () => void (timer = setTimeout(close, STALLED_MILLISECONDS));
  return new ReadableStream({
    start: wait,
    async pull(controller) {
      clearTimeout(timer);
      if (!isOpen) throw new Error("Its reader took nothing for ten minutes.");
      const chunk = new Uint8Array(CHUNK_BYTES / 4);
      const length = await file.read(chunk).catch((error) => {
        close();
        throw error;
      });
      if (!isOpen) return;
      if (length === null) {
        close();
        return controller.close();
      }
      controller.enqueue(chunk.subarray(0, length));
      wait();
    },
    cancel: close,
  }, { highWaterMark: 0 });
}
