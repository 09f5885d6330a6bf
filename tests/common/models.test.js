// What every registered model must do, tried on the example in its declaration.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { createWindow } from "../../core/geometry/window.ts";
import { findModel } from "../../core/simulation/model.ts";
import { allModels } from "../../core/workflows/models.ts";
import { run } from "../support/analysis.js";
import { assertBetween } from "../support/assertions.js";

const SQUARE = createWindow({ kind: "box", min: [0, 0], max: [1, 1] });

for (const { name, kind, example } of allModels) {
  describe(`every model: ${name}`, () => {
    const spec = { name, ...example }, { model, params } = findModel(spec);
    const draw = (seed) =>
      run("simulate", undefined, { model: spec, seed, ...kind === "events" && { period: [0, 500] } });

    it("draws the same sample from one seed, and another from the next", async () => {
      const [first, again, next] = [await draw(1), await draw(1), await draw(2)];
      assert.deepEqual(again, first);
      assert.notDeepEqual(next.tables, first.tables);
    });

    it("keeps inside its window or period, and within the count that it foresees", async () => {
      const { tables: { points, events } } = await draw(1);
      if (kind === "events") {
        for (const time of events.time) assertBetween(time, 0, 500);
        return assertBetween(events.time.length, 1, model.expectedCount(params, { period: [0, 500], inputs: [] }));
      }
      for (const coordinate of [...points.x, ...points.y]) assertBetween(coordinate, 0, 1);
      assertBetween(points.x.length / model.expectedCount(params, SQUARE), 0.25, 2);
    });
  });
}
