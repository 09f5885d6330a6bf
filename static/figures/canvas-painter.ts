/// <reference lib="dom" />
import {
  type Bitmap,
  bitmapColours,
  type Outline,
  type Painter,
  type PathStyle,
  type PixelBox,
  TEXT_SIZE,
  type TextStyle,
} from "../../core/export/drawing/painter.ts";
import { type Colour, cssColour, PAPER_COLOURS, rgbOfHex } from "../../core/export/drawing/palette.ts";

export interface CanvasTheme {
  colours: Record<Colour, string>;
  font: string;
}

export const PAPER_THEME: CanvasTheme = { colours: PAPER_COLOURS, font: "Helvetica, Arial, sans-serif" };

/** The colours and font that the page's custom properties give at this moment. */
export function pageTheme(): CanvasTheme {
  const style = getComputedStyle(document.body);
  const colours = Object.entries(PAPER_COLOURS).map(([name, onPaper]) => [
    name,
    style.getPropertyValue(`--figure-${name}`).trim() || onPaper,
  ]);
  return { colours: Object.fromEntries(colours), font: style.fontFamily };
}

/** Draws in CSS pixels, on a context that has been scaled by `resolution`. */
export class CanvasPainter implements Painter {
  readonly vectorLimit = 5000;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly theme: CanvasTheme,
    readonly resolution: number,
  ) {}

  path({ stroke, fill, width = 1, dash = [], opacity = 1 }: PathStyle, trace: Outline): void {
    const { context, theme: { colours } } = this;
    this.#trace(trace);
    context.globalAlpha = opacity;
    if (fill) {
      context.fillStyle = cssColour(fill, colours);
      context.fill();
    }
    if (stroke) {
      Object.assign(context, { strokeStyle: cssColour(stroke, colours), lineWidth: width, lineJoin: "round" });
      context.setLineDash(dash);
      context.stroke();
    }
    context.globalAlpha = 1;
  }

  text(
    text: string,
    x: number,
    y: number,
    { anchor = "start", size = TEXT_SIZE, colour = "ink", upright }: TextStyle = {},
  ): void {
    const { context, theme } = this;
    context.save();
    context.translate(x, y);
    if (upright) context.rotate(-Math.PI / 2);
    context.font = `${size}px ${theme.font}`;
    context.fillStyle = cssColour(colour, theme.colours);
    context.textAlign = anchor === "middle" ? "center" : anchor;
    context.textBaseline = "alphabetic";
    context.fillText(text, 0, 0.35 * size);
    context.restore();
  }

  raster(raster: Bitmap, { left, top, width, height }: PixelBox): void {
    const colours = bitmapColours(raster, (colour) => {
      // A canvas gives back any opaque CSS colour as #rrggbb.
      this.context.fillStyle = this.theme.colours[colour];
      return rgbOfHex(this.context.fillStyle);
    });
    const packed = new Uint32Array(Uint8Array.from(colours.flat()).buffer);
    const image = new ImageData(raster.width, raster.height), pixels = new Uint32Array(image.data.buffer);
    for (let at = 0; at < pixels.length; at++) pixels[at] = packed[raster.levels[at]];
    const sheet = new OffscreenCanvas(raster.width, raster.height);
    sheet.getContext("2d")!.putImageData(image, 0, 0);
    this.context.drawImage(sheet, left, top, width, height);
  }

  /** Puts a picture, stretched, in place of what a box holds. */
  replace(picture: HTMLCanvasElement, { left, top, width, height }: PixelBox): void {
    this.context.clearRect(left, top, width, height);
    this.context.drawImage(picture, left, top, width, height);
  }

  lowered(by: number, paint: () => void): void {
    this.context.translate(0, by);
    paint();
    this.context.translate(0, -by);
  }

  clip(outline: Outline, paint: () => void): void {
    this.context.save();
    this.#trace(outline);
    this.context.clip();
    paint();
    this.context.restore();
  }

  #trace(trace: Outline): void {
    const { context } = this;
    context.beginPath();
    trace({
      moveTo: (x, y) => context.moveTo(x, y),
      lineTo: (x, y) => context.lineTo(x, y),
      closePath: () => context.closePath(),
      circle(x, y, radius) {
        context.moveTo(x + radius, y);
        context.arc(x, y, radius, 0, 2 * Math.PI);
      },
    });
  }
}

/** Sizes and clears a canvas, and returns the painter for it. */
export function painterFor(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
  theme: CanvasTheme,
  resolution: number,
): CanvasPainter {
  canvas.width = Math.round(width * resolution);
  canvas.height = Math.round(height * resolution);
  const context = canvas.getContext("2d")!;
  context.scale(resolution, resolution);
  return new CanvasPainter(context, theme, resolution);
}
