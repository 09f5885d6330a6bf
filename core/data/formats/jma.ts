import { InputError } from "../../errors.ts";
import { TextGrid } from "../tables/grid.ts";
import { splitText } from "../tables/split-text.ts";
import type { FileContents, RawFile } from "./format.ts";
import { wholeTable } from "./records.ts";

const NAMES = ["time", "latitude", "longitude", "depth (km)", "magnitude", "magnitude type", "agency", "region"];

/** A field with two decimals and no point. A value that was fixed, not solved for, leaves its decimals blank. */
function hundredths(field: string): number {
  return Number(field.trimEnd().padEnd(field.length, "0")) / 100;
}

function degreesOf(whole: string, minutes: string): string {
  if (!whole.trim()) return "";
  const size = Number(whole.replace("-", " ")) + hundredths(minutes) / 60;
  return Number.isNaN(size) ? whole + minutes : String(whole.includes("-") ? -size : size);
}

/** In tenths. Below −0.9, a letter stands for the units: A3 is −1.3. */
function magnitudeOf(field: string): string {
  const units = "ABC".indexOf(field[0]) + 1;
  return field.trim() && String((units > 0 ? -10 * units - Number(field[1]) : Number(field)) / 10);
}

/** The Japan Meteorological Agency's hypocentre records, of 96 characters each. Their times are in Japan's zone. */
export async function read({ bytes, top }: RawFile): Promise<FileContents> {
  const lines = await splitText(bytes, "none"), grid = new TextGrid();
  // Some copies have one more space before the latitude.
  const shift = /^.{21} {2}[-\d ]\d[\d ]{3}\d /.test(top) ? 1 : 0;
  for (let row = 0; row < lines.length; row++) {
    const line = lines.wholeText(row).padEnd(97),
      time = /^[A-Z](\d{4})(\d\d)(\d\d)([\d ]{2})([\d ]{2})([\d ]{4})/.exec(line);
    if (!line.trim()) continue;
    if (!time) throw new InputError(`Line ${lines.line(row)} is not a JMA hypocentre record, as the first line is.`);
    const [, year, month, day, hour, minute, second] = time,
      field = (from: number, to: number) => line.slice(from + shift, to + shift);
    grid.addCells([
      `${year}-${month}-${day}T${Number(hour)}:${Number(minute)}:${hundredths(second)}+09:00`,
      degreesOf(field(21, 24), field(24, 28)),
      degreesOf(field(32, 36), field(36, 40)),
      field(44, 49).trim() && String(hundredths(field(44, 49))),
      magnitudeOf(field(52, 54)),
      field(54, 55),
      line[0],
      field(68, 92).replace(/\s+\d+\w?\s*$/, ""),
    ], lines.line(row));
  }
  return {
    kind: "table",
    table: wholeTable(grid, NAMES, {
      format: "JMA hypocentre records",
      record: "line",
      derivation: "Read as JMA hypocentre records, whose times are Japan's (UTC+9).",
    }),
  };
}
