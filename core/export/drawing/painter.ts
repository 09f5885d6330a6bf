import type { Colour, Ink, Ramp, Rgb } from "./palette.ts";

/** In pixels, with y growing downwards. */
export interface PixelBox {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The part of a canvas path that figures use. */
export interface Pen {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  closePath(): void;
  circle(x: number, y: number, radius: number): void;
}

export type Outline = (pen: Pen) => void;

export interface PathStyle {
  stroke?: Ink;
  fill?: Ink;
  width?: number;
  dash?: number[];
  opacity?: number;
}

export interface TextStyle {
  anchor?: "start" | "middle" | "end";
  size?: number;
  colour?: Ink;
  /** Reads from bottom to top. */
  upright?: boolean;
}

/** One byte for each pixel: the opacity of a colour, or else a place on the ramp from 1 to 255. 0 is clear. */
export interface Bitmap {
  width: number;
  height: number;
  levels: Uint8Array;
  colour: Ink | Ramp;
}

/** What a figure is drawn on: an SVG document or a canvas. */
export interface Painter {
  /** Past this many marks of one kind, they are drawn as one raster. */
  readonly vectorLimit: number;
  /** Pixels of a raster for each pixel of the figure. */
  readonly resolution: number;
  path(style: PathStyle, trace: Outline): void;
  /** `y` is the middle of the line of text. */
  text(text: string, x: number, y: number, style?: TextStyle): void;
  raster(raster: Bitmap, box: PixelBox): void;
  clip(outline: Outline, paint: () => void): void;
  lowered(by: number, paint: () => void): void;
}

/** A drawing of a fixed size. */
export interface Scene {
  width: number;
  height: number;
  paint(painter: Painter): void;
}

export const TEXT_SIZE = 13;
export const TITLE_SIZE = 14;
export const LINE_HEIGHT = 16;

export function traceBox({ left, top, width, height }: PixelBox): Outline {
  return (pen) => {
    pen.moveTo(left, top);
    pen.lineTo(left + width, top);
    pen.lineTo(left + width, top + height);
    pen.lineTo(left, top + height);
    pen.closePath();
  };
}

export function traceLine(pen: Pen, x: number, y: number, xEnd: number, yEnd: number): void {
  pen.moveTo(x, y);
  pen.lineTo(xEnd, yEnd);
}

/** Red, green, blue and alpha for each of a raster's 256 levels. */
export function bitmapColours({ colour }: Bitmap, rgbOf: (colour: Colour) => Rgb): number[][] {
  const solid = typeof colour === "string" ? rgbOf(colour) : colour;
  return Array.from({ length: 256 }, (_, level) => {
    if (level === 0) return [0, 0, 0, 0];
    return typeof solid === "function" ? [...solid((level - 1) / 254), 255] : [...solid, level];
  });
}

/** A clear bitmap that covers a box at the painter's resolution. */
export function blankBitmap(painter: Painter, box: PixelBox, colour: Bitmap["colour"]): Bitmap {
  const width = Math.ceil(box.width * painter.resolution), height = Math.ceil(box.height * painter.resolution);
  return { width, height, colour, levels: new Uint8Array(width * height) };
}
