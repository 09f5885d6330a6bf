import type { Painter } from "./painter.ts";
import { type Ink, lightness, PAPER_COLOURS, type Rgb, rgbOfHex } from "./palette.ts";

function greyOf(colour: Ink): Rgb {
  const level = lightness(typeof colour === "string" ? rgbOfHex(PAPER_COLOURS[colour]) : colour);
  return [level, level, level];
}

/** A painter that draws each colour as the grey that a printer would make of it. */
export function inGreyscale(painter: Painter): Painter {
  return {
    vectorLimit: painter.vectorLimit,
    resolution: painter.resolution,
    path: ({ stroke, fill, ...style }, trace) =>
      painter.path({ ...style, stroke: stroke && greyOf(stroke), fill: fill && greyOf(fill) }, trace),
    text: (text, x, y, style) => painter.text(text, x, y, { ...style, colour: greyOf(style?.colour ?? "ink") }),
    raster: ({ colour, ...bitmap }, box) =>
      painter.raster({
        ...bitmap,
        colour: typeof colour === "function" ? (share) => greyOf(colour(share)) : greyOf(colour),
      }, box),
    lowered: (by, paint) => painter.lowered(by, paint),
    clip: (outline, paint) => painter.clip(outline, paint),
  };
}
