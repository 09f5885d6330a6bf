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

/** Reaches equally far to both sides of the centre, unless the axis fixes its ends. */
function about(centre: number, axis: Axis, { min, max }: Domain): Domain {
  const reach = axis.log ? Math.max(max / centre, centre / min) : Math.max(max - centre, centre - min);
  return fitDomain(axis, [axis.log ? [centre / reach, centre * reach] : [centre - reach, centre + reach]], 0);
}

export function colourScale(
  axis: Axis,
  values: Float64Array,
  { centre, ramp = centre === undefined ? RAMPS.rising : RAMPS.diverging }: { centre?: number; ramp?: Ramp } = {},
): ColourScale {
  const fitted = fitDomain(axis, centre === undefined ? [values] : [values, [centre]], 0);
  const domain = centre === undefined ? fitted : about(centre, axis, fitted), along = createScale(domain, 0, 1);
  const middle = centre === undefined ? 0.5 : along(centre), arm = 2 * Math.max(middle, 1 - middle);
  return {
    title: axisTitle(axis),
    domain,
    // Where fixed ends put the centre off the middle, the shorter arm uses only part of its colours.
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
