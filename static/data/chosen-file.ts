import { type DatasetDetail, type DatasetDraft, uploads } from "../lib/api.ts";
import { RequestError } from "../lib/request.ts";

/** Files go one after another, so that the first can be looked at soon. */
let line: Promise<unknown> = Promise.resolve();

/** A file on its way to being a dataset. It is sent once, and then waits on the server. */
export class ChosenFile {
  readonly key = Math.random();
  /** The share of it that has been sent. */
  sent = 0;
  onChange = (): void => {};
  readonly #abort = new AbortController();
  #sending?: Promise<string>;
  #turn: Promise<unknown> = Promise.resolve();

  /** After a reload there is only the `id` of the upload, and no `file`. */
  constructor(readonly name: string, readonly size: number, private readonly file?: File, public id?: string) {}

  static of(file: File): ChosenFile {
    return new ChosenFile(file.name, file.size, file);
  }

  /** A browser can no longer read a file that was saved again after it was chosen. */
  async #checkUnchanged(): Promise<void> {
    await this.file?.slice(0, 1).arrayBuffer().catch(() => {
      throw new Error(
        `${this.name} has changed on your disk since you chose it. Choose it again: your settings are kept.`,
      );
    });
  }

  /** Resolves to the id of the upload. */
  send(): Promise<string> {
    if (this.id) return Promise.resolve(this.id);
    if (this.#sending) return this.#sending;
    const report = (share: number): void => {
      this.sent = share;
      this.onChange();
    };
    const sending = this.#sending = line.then(async () => {
      try {
        await this.#checkUnchanged();
        return this.id = (await uploads.send(this.file!, report, this.#abort.signal)).id;
      } finally {
        this.#sending = undefined;
        this.onChange();
      }
    });
    line = sending.catch(() => {});
    return sending;
  }

  /** Asks something of the upload, after whatever was asked before. */
  use<Answer>(ask: (id: string) => Promise<Answer>): Promise<Answer> {
    const answer = this.#turn.then(() => this.#ask(ask));
    this.#turn = answer.catch(() => {});
    return answer;
  }

  /** Makes it a dataset. A preview that is asked for meanwhile would find it gone, so none is made. */
  async save(draft: DatasetDraft): Promise<DatasetDetail> {
    await this.#checkUnchanged();
    const saved = this.use((id) => uploads.save(id, draft));
    this.#turn = saved.then(() => new Promise(() => {}), () => {});
    return await saved;
  }

  /** An upload that the server has lost, by restarting say, is sent again. */
  async #ask<Answer>(ask: (id: string) => Promise<Answer>): Promise<Answer> {
    const id = await this.send();
    try {
      return await ask(id);
    } catch (error) {
      if (!(error instanceof RequestError && error.status === 404 && this.file)) throw error;
      if (this.id === id) this.id = undefined;
      return await ask(await this.send());
    }
  }

  discard(): void {
    this.#abort.abort();
    const { id } = this, asked = this.#turn;
    this.#turn = new Promise(() => {});
    this.id = undefined;
    if (id) asked.then(() => uploads.discard(id)).catch(() => {});
  }
}

/** Reads a file on the server as something other than a dataset, and leaves nothing there. */
export function readOnce<Answer>(file: File, ask: (id: string) => Promise<Answer>): Promise<Answer> {
  const chosen = ChosenFile.of(file);
  return chosen.use(ask).finally(() => chosen.discard());
}
