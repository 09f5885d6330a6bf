import { DatabaseSync, type SQLInputValue, type StatementSync } from "node:sqlite";
import { messageOf } from "../core/errors.ts";
import { Refusal } from "./refusal.ts";
import { searchText } from "./search.ts";

export type Values = Record<string, SQLInputValue | boolean | undefined>;

/** SQLite reports a full disk as such, but a quota or a limit on file size as an I/O error. */
export function isOutOfRoom(error: unknown): boolean {
  return error instanceof Refusal ? error.code === "disk-full" : /disk is full|disk I\/O error/.test(messageOf(error));
}

export function diskFull(): Refusal {
  return new Refusal(
    "disk-full",
    "The server's disk is full or cannot be written, so this was not saved. What was saved earlier is intact. " +
      "Delete datasets or results that you no longer need, or ask an admin to free some space.",
  );
}

const BUSY_MILLISECONDS = 30_000;
const MAX_STATEMENTS = 500;

/** One connection. Queries take named values (`:name`), and ignore those that they do not mention. */
export class Database {
  readonly #connection: DatabaseSync;
  readonly #statements = new Map<string, { statement: StatementSync; names: string[] }>();
  #isReader = false;

  constructor(readonly path: string) {
    this.#connection = new DatabaseSync(path);
    this.#connection.function("search_text", { deterministic: true }, (text) => searchText(String(text ?? "")));
    try {
      this.#configure();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #configure(): void {
    this.execute(`
      PRAGMA busy_timeout = ${BUSY_MILLISECONDS};
      PRAGMA synchronous = FULL;
      PRAGMA foreign_keys = ON;
      PRAGMA cache_size = -${2 ** 15};
      PRAGMA temp_store = MEMORY;
      PRAGMA journal_size_limit = ${2 ** 25};
    `);
  }

  execute(script: string): void {
    this.#connection.exec(script);
  }

  /**
   * From now on it only reads, and all that is read without an `await` between is the store as it was at one moment.
   * So a row that one query has found is still there for the next, whatever another thread deletes.
   */
  becomeReader(): void {
    this.execute("PRAGMA query_only = ON");
    this.#isReader = true;
  }

  all<Row>(sql: string, values: Values = {}): Row[] {
    if (this.#isReader && !this.#connection.isTransaction) this.#holdSnapshot();
    const { statement, names } = this.#prepare(sql);
    const bind = (value: Values[string]) => typeof value === "boolean" ? Number(value) : value ?? null;
    return statement.all(Object.fromEntries(names.map((name) => [name, bind(values[name])]))) as Row[];
  }

  get<Row>(sql: string, values?: Values): Row | undefined {
    return this.all<Row>(sql, values)[0];
  }

  /** The first column of the first row. */
  value<Value>(sql: string, values?: Values): Value {
    return Object.values(this.get<Record<string, Value>>(sql, values) ?? {})[0];
  }

  run(sql: string, values?: Values): void {
    this.all(sql, values);
  }

  /** Commits all that `work` does, or none of it. */
  transaction<Outcome>(work: () => Outcome): Outcome {
    try {
      this.execute("BEGIN IMMEDIATE");
      const outcome = work();
      this.execute("COMMIT");
      return outcome;
    } catch (error) {
      if (this.#connection.isTransaction) this.execute("ROLLBACK");
      throw isOutOfRoom(error) ? diskFull() : error;
    }
  }

  /** Empties the log into the store, and cuts both files to size. It gives false, and does not wait, if a reader is in the way. */
  shrinkFiles(): boolean {
    this.execute("PRAGMA busy_timeout = 20");
    try {
      return this.value("PRAGMA wal_checkpoint(TRUNCATE)") === 0;
    } finally {
      this.execute(`PRAGMA busy_timeout = ${BUSY_MILLISECONDS}`);
    }
  }

  /** In bytes. */
  size(): number {
    return this.value<number>("PRAGMA page_count") * this.value<number>("PRAGMA page_size");
  }

  close(): void {
    this.#connection.close();
  }

  #holdSnapshot(): void {
    this.execute("BEGIN");
    queueMicrotask(() => this.#connection.isOpen && this.#connection.isTransaction && this.execute("ROLLBACK"));
  }

  #prepare(sql: string): { statement: StatementSync; names: string[] } {
    let prepared = this.#statements.get(sql);
    if (!prepared) {
      prepared = { statement: this.#connection.prepare(sql), names: sql.match(/(?<=:)[a-z]\w*/gi) ?? [] };
      // Searches and filters combine into more queries than are worth keeping.
      if (this.#statements.size >= MAX_STATEMENTS) this.#statements.clear();
      this.#statements.set(sql, prepared);
    }
    return prepared;
  }
}
