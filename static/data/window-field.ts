import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Inspection } from "../../core/data/inspection.ts";
import { listWords } from "../../core/text/format.ts";
import { Dialog } from "../components/dialog.ts";
import { Icon } from "../components/icon.ts";
import { Pending, ProblemNotice } from "../components/states.ts";
import { Segments } from "../components/checkbox.ts";
import { DatasetMap } from "../figures/dataset-map.ts";
import { Labelled } from "../form/labelled.ts";
import { emptyWindow, SHAPE_NAMES, ShapeFields, shapeName } from "../form/window-input.ts";
import { h, html } from "../html.ts";
import type { OptionProps } from "./option-fields.ts";
import { useInspection } from "./use-inspection.ts";

const OWN = { own: "The file's own" },
  BOX = { "bounding-box": "Bounding box" },
  HULL = { "convex-hull": "Convex hull", outline: "Outline" };

/** A window is given in the file's own coordinates, so degrees are drawn on as they are, unprojected. */
function DrawingBoard({ source, options, onDrawn }: OptionProps & { onDrawn(window: object): void }): VNode {
  const plain = useInspection(source, { ...options, window: undefined, coordinates: "planar" });
  if (!plain.value) return h(Pending, { of: plain });
  const { pattern, problem } = plain.value;
  if (!pattern) return h(ProblemNotice, { problem });
  const finish = (ring: number[][]) => onDrawn({ type: "Polygon", coordinates: [ring] });
  return h(DatasetMap, { points: pattern.points, label: "Map to draw the window on", onPolygon: finish });
}

/** What a typed window has to cover. */
function describeExtent({ points, count }: NonNullable<Inspection["pattern"]>): string {
  const ranges = points.slice(0, 3).map((values, axis) => {
    const ends = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
    return `${"xyz"[axis]} from ${ends.join(" to ")}`;
  });
  return `The points have ${count > points[0].length ? "roughly " : ""}${listWords(ranges)}.`;
}

export function WindowField(props: OptionProps): VNode {
  const { inspection, options, saved, change, pathTo } = props, hasOwn = useRef(false);
  // A GIS file may hold its window beside its points.
  if (inspection.pattern && inspection.options.window === undefined) {
    hasOwn.current = !inspection.pattern.windowEstimated;
  }
  const { window = hasOwn.current ? "own" : "bounding-box" } = options;
  const [isDrawing, setDrawing] = useState(false);
  const { pattern } = inspection,
    dimension = pattern?.dimension ?? 2,
    isDegrees = inspection.options.coordinates === "lonlat";
  const isEstimated = typeof window === "string", isTyped = !isEstimated && shapeName(window) !== "polygon";
  function choose(choice: string): void {
    if (choice in SHAPE_NAMES) change({ window: emptyWindow(choice, dimension) });
    else change({ window: (hasOwn.current ? choice === "own" : choice in BOX) && !saved?.window ? undefined : choice });
  }
  function keepDrawn(drawn: object): void {
    setDrawing(false);
    change({ window: drawn });
  }
  const draw = () => setDrawing(true);
  const control = () =>
    html`
      ${h(Segments, {
        label: "Shape of the window",
        choices: dimension === 2
          ? { ...hasOwn.current && !saved?.window && OWN, ...SHAPE_NAMES, ...BOX, ...HULL }
          : { rectangle: "Box", ...BOX },
        value: isEstimated ? window : shapeName(window),
        onChange: choose,
      })}
      ${!isEstimated &&
        h(
          ShapeFields,
          {
            value: window,
            axes: isDegrees ? ["Longitude", "Latitude", "z"] : undefined,
            unit: isDegrees ? "degrees" : undefined,
            onChange: (next) => change({ window: next }),
          },
          html`<button type="button" class="button small" onClick=${draw}>${
            h(Icon, { name: "edit" })
          }Draw on the map</button>`,
        )}
      ${isTyped && pattern && !isDegrees && html`<p class="finding">${describeExtent(pattern)}</p>`}
    `;
  const help = window === "own"
    ? "The region that you surveyed. This one is the polygon that the file holds beside its points."
    : isEstimated
    ? "The region that you surveyed. This one is estimated from the points, and every result will say so. Give the true one if you know it."
    : "The region that you surveyed, empty parts included, in the file's own coordinates.";
  return html`
    ${h(Labelled, { title: "Window", help, path: pathTo("window"), layout: "inputs" }, control)}
    ${isDrawing &&
      h(
        Dialog,
        { title: "Draw the window", onClose: () => setDrawing(false) },
        h(DrawingBoard, { ...props, onDrawn: keepDrawn }),
      )}
  `;
}
