import type { Plot } from "../results/plot.ts";
import type { Tables } from "./drawing/columns.ts";
import type { MapOverlay } from "./drawing/map-model.ts";
import {
  type Bitmap,
  bitmapColours,
  type Outline,
  type Painter,
  type PathStyle,
  type PixelBox,
  TEXT_SIZE,
  type TextStyle,
} from "./drawing/painter.ts";
import { cssColour, PAPER_COLOURS, rgbOfHex } from "./drawing/palette.ts";
import { COLUMN_WIDTHS, plotScene, type PrintOptions } from "./drawing/scene.ts";
import { escapeMarkup } from "./escape-markup.ts";
import { indexedPng } from "./png.ts";

function round(value: number): number {
  return Math.round(value * 100) / 100;
}

function element(name: string, attributes: Record<string, string | number | undefined>, content?: string): string {
  const written = Object.entries(attributes).filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? round(value) : escapeMarkup(value!)}"`).join("");
  return content === undefined ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}

function pathData(trace: Outline): string {
  const steps: string[] = [];
  trace({
    moveTo: (x, y) => steps.push(`M${round(x)} ${round(y)}`),
    lineTo: (x, y) => steps.push(`L${round(x)} ${round(y)}`),
    closePath: () => steps.push("Z"),
    circle(x, y, radius) {
      const r = round(radius), half = `a${r} ${r} 0 1 0`;
      steps.push(`M${round(x - r)} ${round(y)}${half} ${2 * r} 0${half} ${-2 * r} 0Z`);
    },
  });
  return steps.join("");
}

/** Uses attributes alone and no style sheet, which is what drawing programs and strict pages read best. */
class SvgPainter implements Painter {
  readonly vectorLimit = 20_000;
  readonly resolution = 2;
  readonly parts: string[] = [];

  /** @param prefix Keeps ids apart when several figures stand in one page. */
  constructor(private readonly prefix: string) {}

  path({ stroke, fill, width, dash, opacity }: PathStyle, trace: Outline): void {
    const d = pathData(trace);
    if (!d) return;
    this.parts.push(element("path", {
      d,
      fill: fill ? cssColour(fill) : "none",
      stroke: stroke && cssColour(stroke),
      "stroke-width": width,
      "stroke-dasharray": dash?.join(" "),
      opacity: opacity === 1 ? undefined : opacity,
    }));
  }

  text(
    text: string,
    x: number,
    y: number,
    { anchor, size = TEXT_SIZE, colour = "ink", upright }: TextStyle = {},
  ): void {
    if (!text) return;
    const transform = upright ? `rotate(-90 ${round(x)} ${round(y)})` : undefined;
    const look = { "font-size": size, "text-anchor": anchor, fill: cssColour(colour), transform };
    // Drawing programs ignore `dominant-baseline`, so the text is lowered by hand.
    this.parts.push(element("text", { x, y: y + 0.35 * size, ...look }, escapeMarkup(text)));
  }

  raster(raster: Bitmap, { left, top, width, height }: PixelBox): void {
    const colours = bitmapColours(raster, (colour) => rgbOfHex(PAPER_COLOURS[colour]));
    const href = `data:image/png;base64,${indexedPng(raster.width, raster.height, raster.levels, colours).toBase64()}`;
    this.parts.push(
      element("image", { x: left, y: top, width, height, preserveAspectRatio: "none", "xlink:href": href }),
    );
  }

  lowered(by: number, paint: () => void): void {
    if (by === 0) return paint();
    this.parts.push(`<g transform="translate(0 ${round(by)})">`);
    paint();
    this.parts.push("</g>");
  }

  clip(outline: Outline, paint: () => void): void {
    const id = `${this.prefix}-clip-${this.parts.length}`;
    this.parts.push(
      element("clipPath", { id }, element("path", { d: pathData(outline) })),
      `<g clip-path="url(#${id})">`,
    );
    paint();
    this.parts.push("</g>");
  }
}

/** A plot as an SVG document, ready for print. `overlays` are further lines for a map. */
export function plotToSvg(
  plot: Plot,
  tables: Tables,
  overlays: readonly MapOverlay[] = [],
  options: PrintOptions = {},
): string {
  const { width, height, paint } = plotScene(plot, tables, overlays, options);
  const painter = new SvgPainter(`figure-${plot.name.replace(/[^\w-]/g, "-")}`);
  paint(painter);
  const printed = options.width && COLUMN_WIDTHS[options.width];
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width: printed ? `${printed}mm` : width,
    height: printed ? `${round(printed * height / width)}mm` : height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    "font-family": "Helvetica, Arial, sans-serif",
    "stroke-linejoin": "round",
  };
  const words = [element("title", {}, escapeMarkup(plot.title)), element("desc", {}, escapeMarkup(plot.caption ?? ""))];
  return `${element("svg", root, ["", ...words, ...painter.parts, ""].join("\n"))}\n`;
}
