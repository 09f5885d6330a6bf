import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { z } from "zod";
import { listAnalyses } from "../../core/mod.ts";
import { apiRoutes } from "../../routes/api.ts";
import { listLimits, parameterManual } from "../../tools/scripts/parameter-manual.ts";

describe("every list that a request can hold", () => {
  const bodies = apiRoutes.flatMap(({ body, query }) => [body, query]).filter((schema) => typeof schema === "object");
  const schemas = [
    ...listAnalyses().map(({ params }) => params),
    ...bodies.map((body) => z.toJSONSchema(body, { io: "input", unrepresentable: "any" })),
  ];
  const lists = schemas.flatMap((schema) => listLimits(schema));

  it("has a limit", () => {
    for (const path of ["filter", "model.components", "ids"]) assert.ok(lists.some(([found]) => found === path), path);
    assert.deepEqual(lists.filter(([, limit]) => !(limit > 0)), []);
  });

  it("has that limit beside its name in the manual", () => {
    const lines = `${parameterManual()}${Deno.readTextFileSync(new URL("../../docs/api.md", import.meta.url))}`.split(
      "\n",
    );
    const unstated = lists.filter(([path, limit]) => {
      const name = path.split(".").at(-1), hasLimit = new RegExp(`\\b${limit}\\b`);
      return !lines.some((line) => line.includes(`${name}\``) && hasLimit.test(line));
    });
    assert.deepEqual(unstated, []);
  });
});
