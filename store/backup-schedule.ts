import { join } from "node:path";
import { InputError, messageOf } from "../core/errors.ts";
import { backUp, removeUnfinishedBackups } from "./backup.ts";

export interface BackupPlan {
  folder: string;
  hours: number;
  kept: number;
}

export type BackupOutcome = { file: string } | { message: string };

const HOUR_MILLISECONDS = 3_600_000;
const NAME = /^stipple-(\d{4}-\d\d-\d\dT\d\d)(\d\d)(\d\d)Z\.db$/;

function timeOf(name: string): number {
  return Date.parse(name.replace(NAME, "$1:$2:$3Z"));
}

/** Backs up a store whenever the newest backup in the folder is old enough, so that restarts neither skip nor add one. */
export class BackupSchedule {
  readonly #stopping = new AbortController();
  #timer?: ReturnType<typeof setTimeout>;
  #turn: Promise<void>;

  constructor(
    private readonly dataFolder: string,
    private readonly plan: BackupPlan,
    private readonly report: (outcome: BackupOutcome) => void,
  ) {
    try {
      Deno.mkdirSync(plan.folder, { recursive: true, mode: 0o700 });
      removeUnfinishedBackups(plan.folder);
    } catch (error) {
      throw new InputError(`Cannot use ${plan.folder} for backups: ${messageOf(error)}`);
    }
    this.#turn = this.#takeTurn();
  }

  /** Gives up a backup that is under way. */
  async close(): Promise<void> {
    this.#stopping.abort();
    await this.#turn;
    clearTimeout(this.#timer);
  }

  /** Oldest first. Other files in the folder are not its business, nor are those dated by a clock that ran ahead. */
  #names(): string[] {
    const names = Array.from(Deno.readDirSync(this.plan.folder), ({ name }) => name);
    return names.filter((name) => NAME.test(name) && timeOf(name) <= Date.now()).sort();
  }

  /** It looks again within the hour, which also tries a failed backup again. */
  async #takeTurn(): Promise<void> {
    let wait = HOUR_MILLISECONDS;
    try {
      const newest = this.#names().at(-1), interval = this.plan.hours * HOUR_MILLISECONDS;
      const dueIn = newest ? timeOf(newest) + interval - Date.now() : 0;
      if (dueIn <= 0) await this.#backUp();
      wait = Math.min(wait, dueIn <= 0 ? interval : dueIn);
    } catch (error) {
      if (!this.#stopping.signal.aborted) this.report({ message: messageOf(error) });
    }
    this.#timer = setTimeout(() => this.#turn = this.#takeTurn(), wait);
  }

  /** Old backups go only once the new one is whole. */
  async #backUp(): Promise<void> {
    const { folder, kept } = this.plan;
    const file = join(folder, `stipple-${new Date().toISOString().replace(/:|\.\d+/g, "")}.db`);
    await backUp(this.dataFolder, file, this.#stopping.signal);
    for (const name of this.#names().slice(0, -kept)) await Deno.remove(join(folder, name));
    this.report({ file });
  }
}
