import { join } from "node:path";
import { messageOf } from "../core/errors.ts";
import { diskFull } from "./database.ts";
import { Refusal } from "./refusal.ts";
import { newId, type Viewer } from "./rows.ts";

/** A file that has been sent, and is not yet a dataset. */
export interface WaitingFile {
  id: string;
  name: string;
  bytes: number;
  /** When it is removed, unless it is used before. */
  expires: string;
}

const LIFETIME = 24 * 3_600_000, SWEEP_EVERY = 600_000;

const MAX_WAITING_FILES = 500;

/**
 * Holds uploads on disk while their options are being chosen, so that each is sent once. They are no part of the store
 * or its backups, and last no longer than the server does.
 */
export class WaitingFiles {
  readonly #folder: string;
  readonly #files = new Map<string, WaitingFile & { owner: string }>();
  readonly #timer = setInterval(() => this.#sweep(), SWEEP_EVERY);

  constructor(dataFolder: string) {
    this.#folder = join(dataFolder, "uploads");
    this.#clear();
  }

  list(owner: string): WaitingFile[] {
    return [...this.#files.values()].filter((file) => file.owner === owner).map(({ owner: _, ...file }) => file);
  }

  /** `checkRoom` is given the bytes that the owner would then have waiting. */
  async add(
    owner: string,
    name: string,
    contents: Uint8Array,
    checkRoom: (bytes: number) => void,
  ): Promise<WaitingFile> {
    const own = this.list(owner), file = { id: newId(), name, bytes: contents.length, expires: expiry() };
    if (own.length >= MAX_WAITING_FILES) {
      throw new Refusal(
        "over-limit",
        `You have ${MAX_WAITING_FILES} files waiting to be imported. Save or discard some.`,
      );
    }
    checkRoom(own.reduce((total, { bytes }) => total + bytes, file.bytes));
    // It is counted before it is written, so that uploads at the same time cannot pass the limits together.
    this.#files.set(file.id, { ...file, owner });
    try {
      await Deno.mkdir(this.#folder, { recursive: true, mode: 0o700 });
      await Deno.writeFile(join(this.#folder, file.id), contents, { mode: 0o600 });
    } catch (error) {
      await this.#remove(file.id);
      throw /no space left|quota exceeded/i.test(messageOf(error)) ? diskFull() : error;
    }
    return file;
  }

  /** Each use starts its day afresh. */
  find({ name, admin }: Viewer, id: string): WaitingFile {
    const file = this.#files.get(id);
    if (!file || file.owner !== name && !admin) throw gone();
    file.expires = expiry();
    const { owner: _, ...found } = file;
    return found;
  }

  read(viewer: Viewer, id: string): Promise<Uint8Array> {
    return Deno.readFile(join(this.#folder, this.find(viewer, id).id))
      .catch((error) => Promise.reject(error instanceof Deno.errors.NotFound ? gone() : error));
  }

  /** Removes a file if `use` succeeds. Meanwhile it is not found, so that a second request saves no copy. */
  async takeFor<Value>(viewer: Viewer, id: string, use: () => Promise<Value>): Promise<Value> {
    const file = this.#files.get(this.find(viewer, id).id)!;
    this.#files.delete(id);
    try {
      const value = await use();
      await this.#remove(id);
      return value;
    } catch (error) {
      this.#files.set(id, file);
      throw error;
    }
  }

  discard(viewer: Viewer, id: string): Promise<void> {
    return this.#remove(this.find(viewer, id).id);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#clear();
  }

  async #remove(id: string): Promise<void> {
    this.#files.delete(id);
    await Deno.remove(join(this.#folder, id)).catch(() => {});
  }

  #sweep(): void {
    for (const { id, expires } of this.#files.values()) if (Date.parse(expires) < Date.now()) this.#remove(id);
  }

  #clear(): void {
    try {
      Deno.removeSync(this.#folder, { recursive: true });
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
}

function expiry(): string {
  return new Date(Date.now() + LIFETIME).toISOString();
}

function gone(): Refusal {
  return new Refusal(
    "not-found",
    "This upload is no longer waiting: it was saved, discarded, or kept too long. Send it again.",
  );
}
