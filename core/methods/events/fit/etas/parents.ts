import type { EtasModel } from "../../model/etas/etas-model.ts";
import type { Catalogue } from "./catalogue.ts";

/**
 * For each event, the earlier one that adds most to the intensity at its time; −1 where there is none. Raised to the
 * power −1/p, what an event adds is a straight line in time, so the lower envelope of lines finds them in linear time.
 */
export function likeliestParents(
  { times, magnitudes }: Catalogue,
  { alpha, c, p, minMagnitude }: EtasModel,
): Int32Array {
  const slopes = magnitudes.map((magnitude) => Math.exp(-alpha * (magnitude - minMagnitude) / p));
  /** When an earlier and larger event starts to add more than a later one. */
  const overtaking = (earlier: number, later: number) =>
    times[later] - c + slopes[earlier] * (times[later] - times[earlier]) / (slopes[later] - slopes[earlier]);
  const parents = new Int32Array(times.length), contenders = new Int32Array(times.length);
  let top = -1;
  const isSpent = (time: number) => top > 0 && overtaking(contenders[top - 1], contenders[top]) <= time;
  for (let i = 0, past = 0; i < times.length; i++) {
    for (; times[past] < times[i]; past++) {
      while (top >= 0 && (slopes[contenders[top]] >= slopes[past] || isSpent(overtaking(contenders[top], past)))) top--;
      contenders[++top] = past;
    }
    while (isSpent(times[i])) top--;
    parents[i] = top < 0 ? -1 : contenders[top];
  }
  return parents;
}
