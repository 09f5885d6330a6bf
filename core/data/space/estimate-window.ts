import { InputError } from "../../errors.ts";
import { signedArea } from "../../geometry/polygon-shape.ts";
import type { BoxShape, WindowShape } from "../../geometry/window-shape.ts";
import { hullRing } from "../../geometry/convex-hull.ts";
import type { WindowEstimate } from "../options.ts";
import { range } from "../reading.ts";
import { findOutline } from "./outline.ts";

/** The most by which an estimate is widened at each side, as a share of its extent. */
const WIDEST_MARGIN = 0.05;

/**
 * The margin to add at each end of the extent of `count` values. Uniform values fall short of each end of their
 * interval by one mean gap, on average.
 */
export function marginOf(extent: number, count: number): number {
  return extent * Math.min(WIDEST_MARGIN, 1 / Math.max(1, count - 1));
}

function boundingBox(coordinates: Float64Array, dimension: number): BoxShape {
  const ranges = Array.from({ length: dimension }, (_, axis) => range(coordinates, axis, dimension));
  const longest = Math.max(...ranges.map(([low, high]) => high - low)) || 1;
  const margins = ranges.map(([low, high]) =>
    Math.max(marginOf(high - low || longest, coordinates.length / dimension), 4 * Number.EPSILON * Math.abs(high))
  );
  return {
    kind: "box",
    min: ranges.map(([low], axis) => low - margins[axis]),
    max: ranges.map(([, high], axis) => high + margins[axis]),
  };
}

/** The hull, enlarged by the share of the points that are its corners (Ripley and Rasson); none where it is a sliver. */
function widenedHull(coordinates: Float64Array, { min, max }: BoxShape): WindowShape | undefined {
  const ring = hullRing(coordinates), corners = ring.length / 2;
  if (!(signedArea(ring) > 1e-6 * (max[0] - min[0]) * (max[1] - min[1]))) return undefined;
  const scale = Math.min(1 + 2 * WIDEST_MARGIN, 1 / Math.sqrt(1 - ring.length / coordinates.length));
  const centre = [0, 0];
  ring.forEach((value, i) => centre[i % 2] += value / corners);
  return { kind: "polygon", rings: [ring.map((value, i) => centre[i % 2] + scale * (value - centre[i % 2]))] };
}

interface EstimatedWindow {
  window: WindowShape;
  /** How it was estimated, in a sentence or two. */
  description: string;
}

const SHAPE_WORDS = { "bounding-box": "bounding box", "convex-hull": "convex hull", outline: "tight outline" };

/** A window with some volume around all the points. */
export function estimateWindow(
  coordinates: Float64Array,
  dimension: number,
  estimate: WindowEstimate,
): EstimatedWindow {
  const isBox = estimate === "bounding-box";
  if (!isBox && dimension !== 2) {
    throw new InputError(
      `A ${SHAPE_WORDS[estimate]} needs points in the plane, but these have ${dimension} coordinates.`,
      "window",
    );
  }
  const box = boundingBox(coordinates, dimension);
  const shape = isBox ? box : estimate === "outline" ? findOutline(coordinates) : widenedHull(coordinates, box);
  const isFlat = !shape || box.min.some((_, axis) => new Set(range(coordinates, axis, dimension)).size === 1);
  const description = `The window was estimated as the points' ${SHAPE_WORDS[shape ? estimate : "bounding-box"]}, ` +
    `slightly widened.${isFlat ? " The points do not spread in every direction, so its size is arbitrary." : ""}`;
  return { window: shape ?? box, description };
}

/** A tight outline of points in the plane; their box where they lie on a line. */
export function tightOutline(coordinates: Float64Array): WindowShape {
  return estimateWindow(coordinates, 2, "outline").window;
}
