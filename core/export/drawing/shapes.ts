import type { Pen } from "./painter.ts";

/** Corners and the angle of the first, in turns. */
const POLYGONS = { triangle: [3, -1 / 4], square: [4, 1 / 8], diamond: [4, 0], wedge: [3, 1 / 4] };

export type DotShape = "circle" | keyof typeof POLYGONS;

/** Kinds of point differ in shape as well as in colour, so that they can be told apart in greyscale. */
export const DOT_SHAPES: readonly DotShape[] = ["circle", "triangle", "square", "diamond", "wedge"];

/** Every shape has the area of the circle of that radius. */
export function traceDot(pen: Pen, shape: DotShape, x: number, y: number, radius: number): void {
  if (shape === "circle") return pen.circle(x, y, radius);
  const [corners, start] = POLYGONS[shape], step = 2 * Math.PI / corners;
  const reach = radius * Math.sqrt(step / Math.sin(step));
  for (let corner = 0; corner < corners; corner++) {
    const angle = 2 * Math.PI * start + corner * step;
    pen[corner === 0 ? "moveTo" : "lineTo"](x + reach * Math.cos(angle), y + reach * Math.sin(angle));
  }
  pen.closePath();
}
