import { checkpoint } from "../../checkpoint.ts";
import { damaged, type XmlPart } from "./unpack.ts";

/** A tag's name without its namespace ("/row" for a closing one), its attributes as written, and the text after it. */
export type TagVisitor = (name: string, attributes: string, text: string) => void;

const TAG = /<(\/?)(?:[\w.-]+:)?([\w.-]+)(?=[\s/>])((?:"[^"<]*"|'[^'<]*'|[^<>"'])*)>([^<]*)/g;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const CDATA = "<![CDATA[";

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

/** Writes each complete CDATA section as ordinary text. */
function escapeSections(xml: string): string {
  let escaped = "", at = 0;
  for (let start, end; (start = xml.indexOf(CDATA, at)) >= 0 && (end = xml.indexOf("]]>", start)) >= 0; at = end + 3) {
    escaped += xml.slice(at, start) +
      xml.slice(start + CDATA.length, end).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  }
  return escaped + xml.slice(at);
}

/** Visits a part's tags in order, a piece at a time: a tree of a million rows would not fit in memory. */
export function scanXml(part: XmlPart, visit: TagVisitor): void {
  const decoder = new TextDecoder();
  let rest = "", depth = 0;
  const scan = (xml: string): void => {
    for (const [, slash, name, attributes, text] of xml.matchAll(TAG)) {
      const isEmpty = attributes.endsWith("/");
      if (!isEmpty) depth += slash ? -1 : 1;
      visit(slash + name, attributes, isEmpty ? "" : unescape(text));
      if (isEmpty) visit(`/${name}`, "", "");
    }
  };
  for (const piece of part) {
    checkpoint();
    const xml = escapeSections(rest + decoder.decode(piece, { stream: true }));
    // The last tag waits for the rest of its text, which may be in a section that has only begun.
    const section = xml.indexOf(CDATA), last = section >= 0 ? section : xml.lastIndexOf("<");
    const cut = Math.max(0, xml.lastIndexOf("<", last - 1));
    scan(xml.slice(0, cut));
    rest = xml.slice(cut);
    if (rest.length > LONGEST_ELEMENT) throw damaged("a cell is too long");
  }
  scan(rest);
  if (depth !== 0) throw damaged("its tags do not pair up");
}
