import { z } from "zod";
import { InputError } from "../../../errors.ts";
import type { StudyWindow } from "../../../geometry/window-shape.ts";
import { formatNumber, plural } from "../../../text/format.ts";
import { createSetting, type GibbsSetting } from "./setting.ts";

/** The sampler's memory has 32-bit addresses. */
const MAX_POINTS = 1_000_000;

export const edgeParam = z.enum(["torus", "window"]).optional().meta({
  title: "Edges",
  labels: { torus: "Wrapped into a torus", window: "Free edges" },
});

/** The setting that a user asks for. `prefix` leads the names of the fields that an error points at. */
export function chooseSetting(
  window: StudyWindow,
  count: number,
  edge: z.output<typeof edgeParam>,
  prefix = "",
): GibbsSetting {
  const { dimension, shape } = window;
  if (dimension !== 2 && dimension !== 3) {
    throw new InputError(
      `Potentials need points in 2 or 3 dimensions, not ${plural(dimension, "dimension")}.`,
      "window",
    );
  }
  if (count > MAX_POINTS) {
    const message = `Potentials take at most ${formatNumber(MAX_POINTS)} points, not ${formatNumber(count)}.`;
    throw new InputError(message, prefix ? `${prefix}n` : "dataset");
  }
  if (edge === "torus" && shape.kind !== "box") {
    throw new InputError(
      `A ${shape.kind} cannot be wrapped into a torus. Leave the edges free ("window").`,
      `${prefix}edge`,
    );
  }
  return createSetting(window, count, edge ? edge === "torus" : shape.kind === "box");
}
