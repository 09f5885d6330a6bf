// What every registered analysis must do, tried on the example in its declaration.
import assert from "node:assert/strict";
import { before, describe, it } from "node:test";
import { jobParams } from "../../core/analysis/params.ts";
import { analyses, findAnalysis } from "../../core/registry.ts";
import { resultToReport } from "../../core/export/report.ts";
import { runAnalysis } from "../../core/run.ts";
import { assertWellFormed } from "../support/analysis.js";
import { assertNear } from "../support/assertions.js";
import { exampleRequest, isMovable, moved, withRows } from "./example.js";

/** A density's logarithm changes with the unit, and an intercept with the origin. */
const OF_THE_COORDINATES = /logLikelihood|aic|intercept/i;

/** The power of the unit of length or time that a value's unit has: "km⁻²" has −2, and "per day" −1. */
function powerOf(unit = "") {
  const [, per, raised] = unit.match(/(per )?(?:km|days?)([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)/) ?? [];
  if (raised === undefined) return 0;
  const power = Number([...raised].map((sign) => sign === "⁻" ? "-" : "⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(sign)).join("") || 1);
  return per ? -power : power;
}

for (const analysis of analyses) {
  describe(`every analysis: ${analysis.name}`, () => {
    const request = exampleRequest(analysis);
    let result, settled;
    before(async () => {
      result = await runAnalysis(request);
      const { summary } = await runAnalysis({ ...request, params: { ...request.params, seed: 2 } });
      settled = Object.keys(result.summary).filter((key) =>
        summary[key] === result.summary[key] && !/pValue/i.test(key)
      );
    });

    /** Compares the entries that do not depend on the seed. */
    function assertSameNumbers(changed, original, scale = 1) {
      for (const key of settled) {
        const [found, expected] = [changed, original].map(({ summary }) => summary[key]);
        if (typeof expected !== "number") assert.equal(found, expected, key);
        else if (!OF_THE_COORDINATES.test(key)) {
          const factor = scale ** powerOf(original.labels.summary[key].unit);
          assertNear(found / factor, expected, { rel: 2e-3, abs: 1e-9 }, key);
        }
      }
    }

    it("labels every value and table, and draws only columns that exist", () => {
      assertWellFormed(result);
      assert.equal(resultToReport(result).match(/<figure/g)?.length ?? 0, result.plots.length);
    });

    it("has a headline of at most 30 words", () =>
      assert.ok(result.headline.split(/\s+/).length <= 30, result.headline));

    it("opens on one figure and a few key numbers, and says how to read each figure", () => {
      assert.equal(result.plots.filter(({ rank }) => rank === "lead").length, 1, "lead figures");
      assert.deepEqual(result.plots.filter(({ caption }) => !caption).map(({ name }) => name), [], "no caption");
      const keys = Object.values(result.labels.summary).filter(({ key }) => key).length;
      assert.ok(keys >= 1 && keys <= 4, `${keys} key numbers`);
    });

    it("offers next steps that are valid", () => {
      for (const { analysis: name, params = {} } of result.nextSteps) {
        jobParams(findAnalysis(name)).partial().parse(params);
      }
    });

    it("gives the same numbers again from the settings that it records", async () => {
      const { summary, tables } = await runAnalysis({ ...request, params: result.params });
      assert.deepEqual({ summary, tables }, { summary: result.summary, tables: result.tables });
    });

    if (!request.data) return;

    it("does not depend on the order of the rows", async () => {
      // Groups keep the order in which they first appear, so the first row stays.
      const reordered = withRows(request, ([first, ...others]) => [first, ...others.reverse()]);
      assertSameNumbers(await runAnalysis(reordered), result);
    });

    it("names the cause where there are too few rows", async () => {
      await assert.rejects(runAnalysis(withRows(request, (rows) => rows.slice(0, 1))), { name: "InputError" });
    });

    if (!isMovable(request)) return;

    it("does not depend on the origin or the unit", async () => {
      const original = await runAnalysis(moved(request, (value) => value));
      assertSameNumbers(await runAnalysis(moved(request, (value) => 100 * value + 5000)), original, 100);
    });
  });
}
