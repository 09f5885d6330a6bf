import type { DraftTable } from "../results/result.ts";
import type { LabelledTable } from "../results/section.ts";
import { unproject } from "./space/projection.ts";
import type { Pattern } from "./types.ts";

type Frame = Pick<Pattern, "projectionCentre" | "unit">;

/** Where the file had degrees, the longitudes and latitudes of some places. */
export function degreeColumns({ projectionCentre }: Frame, x: number[], y: number[]): DraftTable {
  if (!projectionCentre) return {};
  const places = x.map((east, i) => unproject(projectionCentre, east, y[i]));
  return { longitude: places.map(([longitude]) => longitude), latitude: places.map(([, latitude]) => latitude) };
}

/** A row for each corner of the rings, numbered in the column `path`. It downloads as GeoJSON in the file's coordinates. */
export function outlineTable(frame: Frame, rings: number[][], path: string): Omit<LabelledTable, "title"> {
  const [x, y] = [0, 1].map((axis) => rings.flatMap((ring) => ring.filter((_, i) => i % 2 === axis)));
  const numbers = rings.flatMap((ring, i) => new Array<number>(ring.length / 2).fill(i + 1));
  return {
    unit: frame.unit,
    columns: { [path]: numbers, x, y, ...degreeColumns(frame, x, y) },
    outlines: frame.projectionCentre ? { x: "longitude", y: "latitude", path } : { x: "x", y: "y", path },
  };
}
