import type { Database, Values } from "./database.ts";

export interface Paging {
  search: string;
  limit: number;
  offset: number;
}

export interface Page<Item> {
  items: Item[];
  total: number;
}

/** Who is asking. An admin sees everything. */
export interface Viewer {
  name: string;
  admin: boolean;
}

const MAX_SEARCH_WORDS = 8;

/** Sixty random bits, without the letters that look like digits. */
export function newId(): string {
  const alphabet = "0123456789abcdefghjkmnpqrstvwxyz";
  return Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => alphabet[byte % 32]).join("");
}

export function now(): string {
  return new Date().toISOString();
}

export function searchText(...parts: string[]): string {
  return parts.join(" ").normalize("NFKC").toLowerCase();
}

export interface Listing {
  /** The table, and the conditions that its rows must all meet. Those that are not strings are left out. */
  table: string;
  conditions: (string | false | undefined)[];
  /** The condition that a row holds a word, given the word's placeholder. */
  holds(word: string): string;
  columns: string;
  order: string;
}

/** One page of the rows that meet a listing's conditions and hold every word searched for. */
export function listRows<Row>(database: Database, listing: Listing, paging: Paging, given: Values = {}): Page<Row> {
  const words = searchText(paging.search).split(/\s+/).filter(Boolean).slice(0, MAX_SEARCH_WORDS);
  const values = { ...given, ...paging, ...Object.fromEntries(words.map((word, i) => [`word${i}`, word])) };
  const conditions = ["1", ...listing.conditions, ...words.map((_, i) => listing.holds(`:word${i}`))].filter(Boolean);
  const rows = `FROM ${listing.table} WHERE (${conditions.join(") AND (")})`;
  const page = `SELECT ${listing.columns} ${rows} ORDER BY ${listing.order} LIMIT :limit OFFSET :offset`;
  const items = database.all<Row>(page, values), { limit, offset } = paging;
  // A page that came to the end has been through every row, so they need not be counted again.
  const isLast = items.length < limit && (items.length > 0 || offset === 0);
  return { items, total: isLast ? offset + items.length : database.value(`SELECT count(*) ${rows}`, values) };
}
