import { isDeepStrictEqual } from "node:util";
import type { Database, Values } from "./database.ts";
import { Refusal } from "./refusal.ts";
import { parseSearch } from "./search.ts";

export interface Paging {
  search: string;
  limit: number;
  offset: number;
  /** In which the dates that are searched for are meant. */
  timeZone?: string;
}

export interface Page<Item> {
  items: Item[];
  total: number;
}

/** Who is asking. An admin sees everything. */
export interface Viewer {
  name: string;
  admin: boolean;
  /** The holder of a share link sees this job, and nothing else. */
  linkedJob?: string;
}

/** Sixty random bits, without the letters that look like digits. */
export function newId(): string {
  const alphabet = "0123456789abcdefghjkmnpqrstvwxyz";
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => alphabet[byte % 32]).join("");
}

export function now(): string {
  return new Date().toISOString();
}

export function daysFromNow(days: number): string {
  return new Date(Date.now() + days * 86_400_000).toISOString();
}

/** Refuses to overwrite a field that is neither as the editor `expected` it nor as they would make it. */
export function checkUnchanged<Fields extends object>(
  current: Fields,
  changes: Partial<Fields>,
  expected: Partial<Fields> = {},
): void {
  for (const field of Object.keys(expected) as (keyof Fields & string)[]) {
    if ([expected, changes].some((side) => isDeepStrictEqual(side[field], current[field]))) continue;
    const what = field === "private" ? "privacy" : field;
    throw new Refusal("conflict", `Someone changed its ${what} while you were editing, so nothing was saved.`, field);
  }
}

export interface Listing {
  /** The table, which has a `created_at`, and the conditions that its rows must all meet. Those that are not strings are left out. */
  table: string;
  conditions: (string | false | undefined)[];
  /** The condition that a row holds a word, given the word and the function that makes a value's placeholder. */
  holds(word: string, bind: (value: string) => string): string;
  columns: string;
  order: string;
  /** The column that identifies a row. By default `number`. */
  key?: string;
}

/** One page of the rows that meet a listing's conditions and hold every word searched for. */
export function listRows<Row>(database: Database, listing: Listing, paging: Paging, given: Values = {}): Page<Row> {
  const { limit, offset } = paging, values: Values = { ...given, limit, offset };
  let bound = 0;
  const bind = (value: string) => {
    values[`term${++bound}`] = value;
    return `:term${bound}`;
  };
  const terms = parseSearch(paging.search, paging.timeZone).map(({ words, span }) => {
    const holdsAll = words.map((word) => `(${listing.holds(word, bind)})`).join(" AND ");
    return span ? `created_at >= ${bind(span[0])} AND created_at < ${bind(span[1])} OR ${holdsAll}` : holdsAll;
  });
  const conditions = ["1", ...listing.conditions, ...terms].filter(Boolean);
  const rows = `FROM ${listing.table} WHERE (${conditions.join(") AND (")})`;
  if (terms.length > 0) {
    const { key = "number" } = listing;
    // A search reads every row, so one pass gives both the page and the total.
    const all = `SELECT json_group_array(place) FROM (SELECT ${key} AS place ${rows} ORDER BY ${listing.order})`;
    const found: unknown[] = JSON.parse(database.value(all, values));
    const shown =
      `FROM ${listing.table} WHERE ${key} IN (SELECT value FROM json_each(:shown)) ORDER BY ${listing.order}`;
    values.shown = JSON.stringify(found.slice(offset, offset + limit));
    return { items: database.all<Row>(`SELECT ${listing.columns} ${shown}`, values), total: found.length };
  }
  const page = `SELECT ${listing.columns} ${rows} ORDER BY ${listing.order} LIMIT :limit OFFSET :offset`;
  const items = database.all<Row>(page, values);
  // A page that came to the end has been through every row, so they need not be counted again.
  const isLast = items.length < limit && (items.length > 0 || offset === 0);
  return { items, total: isLast ? offset + items.length : database.value(`SELECT count(*) ${rows}`, values) };
}
