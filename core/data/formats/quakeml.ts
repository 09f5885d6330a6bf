import { TextGrid } from "../tables/grid.ts";
import type { FileContents, RawFile } from "./format.ts";
import { wholeTable } from "./records.ts";
import { attribute, inPieces, scanXml } from "./scan-xml.ts";

/** The texts in an element, by their paths from it, and its identifier under "id". */
type Texts = Map<string, string>;

const NAMES = ["id", "time", "latitude", "longitude", "depth (m)", "magnitude", "magnitude type", "event type"];

const idOf = attribute("publicID");

function preferred(choices: Texts[], id: string | undefined): Texts | undefined {
  return choices.find((choice) => choice.get("id") === id) ?? choices[0];
}

/** One row for each event, from its preferred origin and magnitude, or else from its first. */
export function read({ bytes }: RawFile): FileContents {
  const grid = new TextGrid(), path: string[] = [];
  let event: Texts = new Map(), open = event, origins: Texts[] = [], magnitudes: Texts[] = [], depth = -1;
  scanXml(inPieces(bytes), "QuakeML file", (tag, attributes, text) => {
    if (tag[0] === "/") {
      path.pop();
      if (path.length !== depth) return;
      const origin = preferred(origins, event.get("preferredOriginID"));
      const magnitude = preferred(magnitudes, event.get("preferredMagnitudeID"));
      const place = ["time", "latitude", "longitude", "depth"].map((name) => origin?.get(`${name} value`));
      const cells = [event.get("id"), ...place, magnitude?.get("mag value"), magnitude?.get("type"), event.get("type")];
      grid.addCells(cells.map((cell) => cell ?? ""), grid.length + 1);
      depth = -1;
      return;
    }
    const level = path.push(tag) - 1 - depth;
    if (depth < 0) {
      if (tag === "event") {
        [event, origins, magnitudes, depth] = [new Map([["id", idOf(attributes) ?? ""]]), [], [], path.length - 1];
      }
    } else if (level === 1) {
      event.set(tag, text.trim());
      open = new Map([["id", idOf(attributes) ?? ""]]);
      if (tag === "origin") origins.push(open);
      if (tag === "magnitude") magnitudes.push(open);
    } else if (level <= 3) open.set(path.slice(depth + 2).join(" "), text.trim());
  });
  return {
    kind: "table",
    table: wholeTable(grid, NAMES, {
      format: "QuakeML",
      record: "record",
      derivation: "Read as QuakeML, by each event's preferred origin and magnitude.",
    }),
  };
}
