import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { Context } from "../../core/tasks/context.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { JobForecast } from "../../workers/engine/job-forecast.ts";
import { assertNear } from "../support/assertions.js";

/** What is told, ten times a second, of a job whose stages have these spans and take these seconds. */
function watch(...stages) {
  const forecast = new JobForecast(), told = [];
  for (const [span, seconds] of stages) {
    for (let tick = 1; tick <= 10 * seconds; tick++) {
      told.push(
        forecast.update(
          (told.length + 1) / 10,
          span,
          tick > 3 ? { left: seconds - tick / 10, inherited: 0 } : undefined,
        ),
      );
    }
  }
  assert.ok(told.every(({ jobShare }, i) => jobShare >= (told[i - 1]?.jobShare ?? 0) && jobShare < 1));
  return told;
}

describe("the progress of a whole job", () => {
  it("runs through the stages without starting again, and counts those to come", () => {
    const told = watch([[0, 0.25], 10], [[0.25, 1], 30]);
    for (const second of [5, 20, 35]) {
      assertNear(told[10 * second].jobSecondsLeft, 40 - second, { abs: 1 });
      assertNear(told[10 * second].jobShare, second / 40, { abs: 0.06 });
    }
  });

  it("keeps most of its way for a long stage that follows a quick one unannounced", () => {
    const told = watch([[0, 1], 0.3], [[0, 1], 60]);
    assertNear(told[300].jobShare, 0.5, { abs: 0.08 });
  });

  it("takes up where it was after a restart", () => {
    const forecast = new JobForecast();
    forecast.resume([0, 0.5], 0.5);
    const { jobShare, jobSecondsLeft } = forecast.update(1, [0, 0.5], { left: 49, inherited: 50 });
    assertNear(jobShare, 0.25, { abs: 0.02 });
    assert.equal(jobSecondsLeft, 149);
  });

  it("divides a step's share among its own parts", () => {
    const spans = [], context = new Context(inlineHost(({ span }) => spans.push(span)), 1);
    context.allot(0.5);
    context.progress({ stage: "First" });
    context.allot(0.5);
    const step = context.step("Second");
    for (const share of [0.5, 0.9]) {
      step.allot(share);
      step.progress({ stage: "Part" });
    }
    assert.deepEqual(spans, [[0, 0.5], [0.5, 0.75], [0.75, 1]]);
  });
});
