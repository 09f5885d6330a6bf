import { Random } from "../../../core/numeric/random.ts";
import { type AnalysisRequest, checkRequest } from "../../../core/run.ts";
import { tableFile } from "../../validation/notebook.ts";
import { type BenchRow, costBeside, tenTimes, threadTime } from "../row.ts";

/** Molecules at one density whatever their number, each seen five times, and a bead that is seen in every frame. */
function blinking(count: number): AnalysisRequest {
  const random = new Random(1, "blinks"), side = 100 * Math.sqrt(count), frames = count / 50;
  const [x, y, frame] = [0, 1, 2].map(() => new Float64Array(count));
  for (let i = 0, centre = [side / 2, side / 2], seen = 0; i < count; i++) {
    if (i >= frames && i % 5 === 0) {
      [centre, seen] = [[side * random.uniform(), side * random.uniform()], random.below(frames)];
    }
    [x[i], y[i]] = centre.map((value) => Math.round(10 * (value + 10 * random.normal())) / 10);
    frame[i] = seen += i < frames ? 1 : 1 + random.below(2);
  }
  return {
    analysis: "curve",
    data: tableFile({ frame, x, y }),
    params: { merge: "auto", statistic: "G", simulations: 0 },
  };
}

/** 10,000 points in a wavy outline of 20,000 corners. */
function inOutline(groups: number): AnalysisRequest {
  const random = new Random(1, "groups"), column = () => new Float64Array(1e4).map(() => random.uniform() - 0.5);
  const ring = Array.from({ length: 20_001 }, (_, i) => {
    const angle = 2 * Math.PI * (i % 20_000) / 20_000, radius = 1 + 0.1 * Math.sin(50 * angle);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const data = tableFile({ x: column(), y: column(), image: column().map((_, i) => i % groups) });
  return { analysis: "batch", data, params: { groupBy: "image", window: { type: "Polygon", coordinates: [ring] } } };
}

export const rows: BenchRow[] = [{
  job: "Merging a million sightings by the automatic rule, and G of the molecules",
  measure: () => tenTimes(blinking, 1e6, { max: 12, megabytes: 1000 }),
}, {
  job: "Checking a `batch` of 200 groups in an outline of 20,000 corners",
  async measure() {
    const check = (request: AnalysisRequest) => threadTime(() => checkRequest(request));
    const [few, many] = [await check(inOutline(2)), await check(inOutline(200))];
    return costBeside("The same points in 2 groups", few.seconds, many.seconds, 3);
  },
}];
