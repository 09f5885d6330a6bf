import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { readWindow } from "../../core/mod.ts";
import { dataFile, run } from "./analysis.js";
import { assertBetween, assertNear, assertRefused, assertWarns } from "./assertions.js";

function assertExpected(result, { path, rows, equals, near, rel, abs, min, max }) {
  const found = path.split(".").reduce((value, key) => value?.[key], result);
  const value = rows ? rows.map((row) => found[row]) : found;
  if (equals !== undefined) assert.equal(value, equals, path);
  else if (near !== undefined) assertNear(value, near, { rel, abs }, path);
  else assertBetween(value, min, max, path);
}

/** Declares one test for each case of a file in tests/reference/cases: answers from independent software. */
export function describeReference(name) {
  const text = Deno.readTextFileSync(new URL(`../reference/cases/${name}.json`, import.meta.url));
  const inline = (_, value) => value?.$file ? JSON.parse(new TextDecoder().decode(dataFile(value.$file).bytes)) : value;
  describe(`reference cases: ${name}`, () => {
    for (
      const { name, analysis, file, inputs = [], window, params, expect, fails, warns } of JSON.parse(text, inline)
    ) {
      it(name, async () => {
        if (window) params.window = await readWindow(dataFile(window).bytes);
        const running = run(analysis, file && dataFile(file), params, inputs.map(dataFile));
        if (fails) return await assertRefused(running, new RegExp(fails, "is"));
        const result = await running;
        for (const expected of expect) assertExpected(result, expected);
        if (warns) assertWarns(result, new RegExp(warns, "i"));
      });
    }
  });
}
