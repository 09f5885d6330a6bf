import { DAY, isoDate } from "../cells/dates.ts";
import { attribute, inPieces, scanXml } from "../formats/scan-xml.ts";

/** What a style shows its number as. A workbook has no other sign that a number is a date. */
export type Shown = "number" | "date" | "clock";

const formatId = attribute("numFmtId"), formatCode = attribute("formatCode");

/** The formats that need no definition; from 27 to 36 and from 50 to 58 they are East Asian. */
function builtIn(id: number): Shown {
  const within = (first: number, last: number): boolean => id >= first && id <= last;
  if (within(18, 21) || within(32, 33) || within(45, 47)) return "clock";
  return within(14, 22) || within(27, 36) || within(50, 58) ? "date" : "number";
}

function shownBy(code: string): Shown {
  // Quoted and escaped text, colours and locales say nothing of the number; [h] counts hours past 24.
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, "");
  return /[yd]/i.test(bare) ? "date" : /[hs]/i.test(bare) ? "clock" : /m/i.test(bare) ? "date" : "number";
}

/** What each of a workbook's cell styles shows. */
export function readStyles(part: Uint8Array): Shown[] {
  const defined = new Map<number, Shown>(), styles: Shown[] = [];
  let list = "";
  scanXml(inPieces(part), "workbook", (name, attributes) => {
    if (/^\/?(?:numFmts|cellXfs)$/.test(name)) list = name;
    const id = Number(formatId(attributes));
    if (list === "numFmts" && name === "numFmt") defined.set(id, shownBy(formatCode(attributes) ?? ""));
    if (list === "cellXfs" && name === "xf") styles.push(defined.get(id) ?? builtIn(id));
  });
  return styles;
}

/** A count of days as an ISO date without a zone, or as a clock reading where it has no date. */
export function daysAsText(days: number, shown: Shown, isFrom1904: boolean): string {
  if (!(Math.abs(days) < 3e6)) return String(days);
  const time = Math.round(days * DAY);
  if (days >= 0 && days < (shown === "clock" ? 400 : 1)) {
    return `${String(Math.floor(time / 3_600_000)).padStart(2, "0")}${isoDate(time).slice(13, -1)}`;
  }
  // The 1900 calendar counts a 29 February that never was.
  const daysTo1970 = isFrom1904 ? 24_107 : days >= 1 && days < 60 ? 25_568 : 25_569;
  return isoDate(time - daysTo1970 * DAY).replace(/(?:T00:00:00)?Z$/, "");
}
