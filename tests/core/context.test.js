import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { describeAnalysis } from "../../core/analysis/describe.ts";
import { analyses } from "../../core/registry.ts";
import { formatNumber } from "../../core/text/format.ts";
import { Context } from "../../core/tasks/context.ts";
import { inlineHost } from "../../core/tasks/host.ts";
import { defineTask, openStage } from "../../core/tasks/task.ts";

const draw = defineTask("test-draw", (offset) => (random, index) => offset + index + random.uniform());

const backwardsHost = {
  report() {},
  execute(stage, deliver) {
    for (let index = stage.count - 1; index >= 0; index--) deliver(index, [openStage(stage)(index)]);
    return Promise.resolve();
  },
};

describe("map", () => {
  it("returns the same outputs in index order, however they arrive", async () => {
    const [inline, backwards] = await Promise.all(
      [inlineHost(), backwardsHost].map((host) => new Context(host, 7).map(draw, 10, 4)),
    );
    assert.deepEqual(inline.map(Math.floor), [10, 11, 12, 13]);
    assert.deepEqual(backwards, inline);
  });

  it("gives every stage and every step streams of its own", async () => {
    const context = new Context(inlineHost(), 7), firsts = [];
    for (const each of [context, context, context.step("A"), context.step("A")]) {
      firsts.push(...await each.map(draw, 0, 1));
    }
    assert.equal(new Set(firsts).size, 4);
  });

  it("reports progress under its step's title, with a preview of what has finished", async () => {
    const seen = [],
      host = inlineHost(({ stage, done, total, preview }) => seen.push([stage, done, total, preview?.().tables.t.n]));
    const preview = (finished) => ({ tables: { t: { title: "Count", columns: { n: [finished.length] } } }, plots: [] });
    await new Context(host, 7).step("Fit").map(draw, 0, 2, { stage: "Drawing", preview });
    assert.deepEqual(seen, [["Fit: Drawing", 0, 2, undefined], ["Fit: Drawing", 1, 2, [1]], ["Fit: Drawing", 2, 2, [
      2,
    ]]]);
  });
});

describe("the registry", () => {
  it("gives every parameter a title and help", () => {
    for (const { name, params } of analyses.map(describeAnalysis)) {
      for (const [key, { title, description }] of Object.entries(params.properties)) {
        assert.ok(title && description, `${name}.${key}`);
      }
    }
  });
});

describe("numbers in sentences", () => {
  it("keep three significant figures, and whole numbers in full", () => {
    const texts = [0, 0.0123456, 99.96, 1234.5, 1e6, -2.5e-7].map((value) => formatNumber(value));
    assert.deepEqual(texts, ["0", "0.0123", "100", "1,235", "1,000,000", "-2.5e-7"]);
  });
});
