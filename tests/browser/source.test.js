import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { analyses } from "../../core/registry.ts";

const STATIC = new URL("../../static/", import.meta.url);

/** Each line of the dashboard's source that matches, with its place. */
function linesWith(pattern) {
  return readdirSync(STATIC, { recursive: true }).filter((path) => path.endsWith(".ts")).flatMap((path) =>
    readFileSync(new URL(path, STATIC), "utf8").split("\n")
      .flatMap((line, i) => pattern.test(line) ? [`static/${path}:${i + 1}: ${line.trim()}`] : [])
  );
}

describe("the dashboard's source", () => {
  it("has no component inside a template, where the type checker could not see its props", () => {
    assert.deepEqual(linesWith(/<\/?\$\{/), []);
  });

  it("calls components with its own h, whose types are stricter than Preact's", () => {
    const imports = linesWith(/^import .*\b(h|createElement)\b.* from "preact"/);
    assert.deepEqual(imports.filter((line) => !line.startsWith("static/html.ts")), []);
  });

  it("names no analysis", () => {
    const name = `"(${analyses.map(({ name }) => name).join("|")})"`;
    assert.deepEqual(
      linesWith(
        new RegExp(`[aA]nalysis(:| [!=]==) ${name}|analyses\\.(get|has)\\(${name}|run/${name.slice(1, -1)}\\b`),
      ),
      [],
    );
  });
});
