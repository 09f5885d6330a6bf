import type { MarkedPattern } from "../../../data/types.ts";
import { mean } from "../../../numeric/summaries.ts";

/** The plane that fits the marks best by least squares: which way it rises, and the share of their variance that it holds. */
export function markSlope({ coordinates, marks }: MarkedPattern): { dx: number; dy: number; share: number } {
  const [x, y, m] = [marks.map((_, i) => coordinates[2 * i]), marks.map((_, i) => coordinates[2 * i + 1]), marks].map(
    (values) => {
      const centre = mean(values);
      return values.map((value) => value - centre);
    },
  );
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((total, value, i) => total + value * b[i], 0);
  const xx = dot(x, x), xy = dot(x, y), yy = dot(y, y), xm = dot(x, m), ym = dot(y, m), determinant = xx * yy - xy * xy;
  const dx = (xm * yy - ym * xy) / determinant, dy = (ym * xx - xm * xy) / determinant;
  return { dx, dy, share: (dx * xm + dy * ym) / dot(m, m) };
}
