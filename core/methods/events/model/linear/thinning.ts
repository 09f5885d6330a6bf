import type { Random } from "../../../../numeric/random.ts";
import { drawFrom, type DrawingSetting, type DrawnSeries } from "../thinning.ts";
import type { IntensityModel } from "./response.ts";
import { RunningIntensity } from "./running-intensity.ts";

/** Draws one series for each linear model, with no events before the period. */
export function drawEvents(
  models: IntensityModel[],
  setting: DrawingSetting,
  cap: number,
  random: Random,
): DrawnSeries {
  const intensities = models.map((model) => new RunningIntensity(model, setting.period));
  return drawFrom(
    intensities,
    { ...setting, breaks: models.flatMap(({ profile }) => profile?.edges ?? []) },
    cap,
    random,
  );
}
