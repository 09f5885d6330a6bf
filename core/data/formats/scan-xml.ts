import { checkpoint } from "../../checkpoint.ts";
import { checkLimit } from "../limits.ts";
import { damaged } from "./format.ts";

/** A tag's name without its namespace ("/row" for a closing one), its attributes as written, and the text after it. */
export type TagVisitor = (name: string, attributes: string, text: string) => void;

const TAG = /<(\/?)(?:[\w.-]+:)?([\w.-]+)(?=[\s/>])((?:"[^"<]*"|'[^'<]*'|[^<>"'])*)>([^<]*)/g;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const CDATA = "<![CDATA[", SECTION = /<!(?:\[CDATA\[|--)/g, PIECE = 2 ** 18;

/** Far more than the 32,767 characters that a cell can hold. */
const LONGEST_ELEMENT = 2 ** 19;

function unescape(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(x[\da-fA-F]{1,5}|\d{1,6}));/g,
    (_, name, code) => name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

/** A function that gives one attribute's value from a tag's attributes. */
export function attribute(name: string): (attributes: string) => string | undefined {
  const pattern = new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
  return (attributes) => {
    const match = pattern.exec(attributes);
    return match ? unescape(match[1] ?? match[2]) : undefined;
  };
}

/** Writes each complete CDATA section as ordinary text, and drops comments. `open` is where one has only begun, or −1. */
function escapeSections(xml: string): { escaped: string; open: number } {
  let escaped = "", at = 0;
  for (let found; (SECTION.lastIndex = at, found = SECTION.exec(xml));) {
    const inside = found.index + found[0].length, end = xml.indexOf(found[0] === CDATA ? "]]>" : "-->", inside);
    if (end < 0) return { escaped: escaped + xml.slice(at), open: escaped.length + found.index - at };
    escaped += xml.slice(at, found.index);
    if (found[0] === CDATA) escaped += xml.slice(inside, end).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    at = end + 3;
  }
  return { escaped: escaped + xml.slice(at), open: -1 };
}

export function* inPieces(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PIECE) yield bytes.subarray(at, at + PIECE);
}

/**
 * Visits the tags of some XML in order, a piece at a time: a tree of a million rows would not fit in memory. `what` names
 * the file in errors.
 */
export function scanXml(
  pieces: Iterable<Uint8Array>,
  what: string,
  visit: TagVisitor,
  longest = LONGEST_ELEMENT,
): void {
  const decoder = new TextDecoder();
  let rest = "", depth = 0, waiting = 0;
  const scan = (xml: string): void => {
    for (const [, slash, name, attributes, text] of xml.matchAll(TAG)) {
      const isEmpty = attributes.endsWith("/");
      if (!isEmpty) depth += slash ? -1 : 1;
      if (depth > 8) checkLimit("nesting", depth);
      visit(slash + name, attributes, isEmpty ? "" : unescape(text));
      if (isEmpty) visit(`/${name}`, "", "");
    }
  };
  for (const piece of pieces) {
    checkpoint();
    rest += decoder.decode(piece, { stream: true });
    // Looking at a long element only when it has doubled keeps the time in proportion to its length.
    if (rest.length < 2 * waiting) continue;
    const { escaped, open } = escapeSections(rest);
    // The last tag waits for the rest of its text, which may be in a section that has only begun.
    const cut = Math.max(0, escaped.lastIndexOf("<", (open >= 0 ? open : escaped.lastIndexOf("<")) - 1));
    scan(escaped.slice(0, cut));
    rest = escaped.slice(cut);
    if ((waiting = rest.length) > longest) throw damaged(what, "a text in it is too long");
  }
  scan(escapeSections(rest).escaped);
  if (depth !== 0) throw damaged(what, "its tags do not pair up");
}
