import { checkpoint } from "../../checkpoint.ts";
import { InputError } from "../../errors.ts";
import { shapeOfOption, type WindowOption } from "../../geometry/window-option.ts";
import { createWindow } from "../../geometry/window.ts";
import { formatNumber, plural } from "../../text/format.ts";
import { cached } from "../cached.ts";
import { keepRecords, type Reading, type Records } from "../reading.ts";
import { type DegreeWindow, degreeWindow } from "./degree-window.ts";
import type { Positions } from "./read-positions.ts";

export type StatedWindow = Pick<DegreeWindow, "shape" | "contains"> & Partial<DegreeWindow>;

function buildWindow(option: WindowOption, { columns, isDegrees }: Positions): StatedWindow {
  const shape = isDegrees ? undefined : shapeOfOption(option),
    dimension = Array.isArray(option) ? option.length / 2 : 2;
  if (dimension !== columns.length) {
    throw new InputError(
      `The window has ${
        plural(dimension, "dimension")
      }, but the points have ${columns.length}. Change the window, or set columns.`,
      "window",
    );
  }
  if (!shape && dimension === 3) {
    throw new InputError(
      "A window in degrees cannot have a depth. Leave the window out, or use x and y alone.",
      "window",
    );
  }
  if (!shape) return degreeWindow(option);
  const window = createWindow(shape);
  return { shape, contains: (point) => window.contains(point, 0) };
}

/** The window that the options or the file state, if any. It is built once for all the groups of a file. */
export function statedWindow({ table, options, warn }: Reading, positions: Positions): StatedWindow | undefined {
  const option = options.window ?? table.origin.geometry?.window;
  if (typeof option !== "object") return undefined;
  if (!options.window) warn("The polygons in the file were taken as the window.", "note");
  return cached(option, `${positions.columns.length} ${positions.isDegrees}`, () => buildWindow(option, positions));
}

/** Leaves out, or refuses, the points outside the window. */
export function keepInside({ table, options, warn }: Reading, records: Records, { contains }: StatedWindow): Records {
  const { values, rows } = records, isOutside = new Uint8Array(rows.length), point = values.map(() => 0);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    if (i % 16_384 === 0) checkpoint();
    for (let axis = 0; axis < values.length; axis++) point[axis] = values[axis][i];
    if (!contains(point)) count += isOutside[i] = 1;
  }
  if (count === 0) return records;
  const first = isOutside.indexOf(1),
    example = `(${values.map((axis) => axis[first]).join(", ")}) on ${table.place(rows[first])}`;
  if (options.outside !== "drop" || count === rows.length) {
    throw new InputError(
      `${formatNumber(count)} of ${plural(rows.length, "point")} ${count === 1 ? "lies" : "lie"} outside the window, ` +
        `such as ${example}. Correct the window${count < rows.length ? ', or set outside to "drop"' : ""}.`,
      count < rows.length ? "outside" : "window",
    );
  }
  warn(`Left out ${plural(count, "point")} outside the window, the first being ${example}.`);
  return keepRecords(records, (i) => !isOutside[i]);
}
