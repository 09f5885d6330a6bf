import type { Axis } from "../../results/plot.ts";
import { paintSideAxis, sideMargin } from "./axes.ts";
import { type Painter, type PixelBox, traceBox } from "./painter.ts";
import { type Ramp, RAMPS } from "./palette.ts";
import { createScale, type Domain, fitDomain } from "./scale.ts";
import { axisTitle } from "./text.ts";

/** How values become colours. */
export interface ColourScale {
  title: string;
  domain: Domain;
  ramp: Ramp;
  /** A value's place on the ramp, from 0 to 1. */
  shareOf(value: number): number;
}

const BAR = { gap: 10, width: 12, steps: 64 };

export function colourScale(
  axis: Axis,
  values: Float64Array,
  { centre, ramp = centre === undefined ? RAMPS.rising : RAMPS.diverging }: { centre?: number; ramp?: Ramp } = {},
): ColourScale {
  const domain = fitDomain(axis, centre === undefined ? [values] : [values, [centre]], 0),
    along = createScale(domain, 0, 1);
  const middle = centre === undefined ? 0.5 : along(centre), arm = 2 * Math.max(middle, 1 - middle);
  return {
    title: axisTitle(axis),
    domain,
    // Equal steps from the centre are equally dark, so the shorter arm uses only part of its colours.
    ramp: (share) => ramp(0.5 + (share - middle) / arm),
    shareOf: (value) => Math.min(1, Math.max(0, along(value) || 0)),
  };
}

/** A value's level in a bitmap whose colour is the scale's ramp. */
export function levelOf({ shareOf }: ColourScale, value: number): number {
  return Number.isNaN(value) ? 0 : 1 + Math.round(254 * shareOf(value));
}

/** The room that the bar takes to the right of a frame of this height. */
export function colourBarMargin({ domain, title }: ColourScale, height: number): number {
  return BAR.gap + BAR.width + sideMargin(domain, height, title);
}

export function paintColourBar(painter: Painter, beside: PixelBox, { domain, title, ramp }: ColourScale): void {
  const bar = { ...beside, left: beside.left + beside.width + BAR.gap, width: BAR.width };
  for (let step = 0; step < BAR.steps; step++) {
    const height = bar.height * (1 - step / BAR.steps);
    painter.path({ fill: ramp(step / (BAR.steps - 1)) }, traceBox({ ...bar, height }));
  }
  paintSideAxis(painter, bar, domain, title, "right");
}
