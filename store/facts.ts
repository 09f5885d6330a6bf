import type { Database } from "./database.ts";

/** What the store remembers about itself. */
type Fact = "address" | "examples" | "share-links" | "unclaimed-admin";

export function readFact(database: Database, name: Fact): string | undefined {
  return database.value("SELECT value FROM facts WHERE name = :name", { name });
}

export function writeFact(database: Database, name: Fact, value: string): void {
  database.run("INSERT OR REPLACE INTO facts VALUES (:name, :value)", { name, value });
}
