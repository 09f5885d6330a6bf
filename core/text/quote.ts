import { formatNumber, listWords } from "./format.ts";

/** A user's text for a message: in quotes, on one line, and short. */
export function quote(text: string): string {
  return `"${text.slice(0, 60).replace(/\p{Cc}/gu, " ")}${text.length > 60 ? "…" : ""}"`;
}

/** The first few of many names, quoted. */
export function quoteList(texts: readonly string[], most = 12, conjunction = "and"): string {
  const rest = texts.length > most ? [`${formatNumber(texts.length - most)} more`] : [];
  return listWords([...texts.slice(0, most).map(quote), ...rest], conjunction);
}

/** The same for a headline or a finding, which is prose. */
export function quoteName(text: string): string {
  return `“${quote(text).slice(1, -1)}”`;
}
