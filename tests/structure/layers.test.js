import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { sources } from "./source.js";

/** Each imports only from those before it. */
const FOLDERS = ["core", "store", "workers", "routes", "cli"];
const CORE = [
  ...[
    "errors.ts",
    "version.ts",
    "checkpoint.ts",
    "register.ts",
    "text",
    "numeric",
    "wasm",
    "geometry",
    "results",
    "export",
    "tasks",
  ],
  ...["data", "inference", "analysis", "intensity", "simulation", "curves", "methods", "workflows"],
  ...["registry.ts", "run.ts", "mod.ts"],
];
const METHOD = ["model", "fit", "report", "analyses", "mod.ts"];

/** Commands and file readers are loaded on demand, and each kind has one face. */
const OF_LAZY_MODULES = ["usage", "command", "read"];

const imports = sources.flatMap(({ path, imports }) => imports.map((target) => [path, target])).filter(([, target]) =>
  target.endsWith(".ts")
);
const part = (path, depth) => path.split("/")[depth];

/** The imports within a folder that go against an order of its parts, or name a part that is not in it. */
function against(order, folder, depth) {
  return imports.filter((pair) => pair.every((path) => folder.test(path))).filter((pair) => {
    const [from, to] = pair.map((path) => order.indexOf(part(path, depth)));
    return from < to || from < 0 || to < 0;
  }).map((pair) => pair.join(" → "));
}

function circles() {
  const targets = new Map(sources.map(({ path, imports }) => [path, imports])), done = new Set(), found = [];
  function visit(path, trail) {
    if (trail.includes(path)) return found.push([...trail.slice(trail.indexOf(path)), path].join(" → "));
    if (done.has(path)) return;
    done.add(path);
    for (const target of targets.get(path) ?? []) visit(target, [...trail, path]);
  }
  for (const { path } of sources) if (path.startsWith("core/")) visit(path, []);
  return found;
}

describe("imports", () => {
  it("are found", () => assert.ok(imports.some((pair) => pair.join() === "core/run.ts,core/registry.ts")));

  it("point from the command line down to core", () => assert.deepEqual(against(FOLDERS, /^(?!static)/, 0), []));

  it("point down the layers of core", () => assert.deepEqual(against(CORE, /^core\//, 1), []));

  it("point down the parts of a method", () => assert.deepEqual(against(METHOD, /^core\/methods\//, 3), []));

  it("never join two methods", () => {
    const betweenMethods = imports.filter((pair) => pair.every((path) => path.startsWith("core/methods/")));
    assert.deepEqual(betweenMethods.filter(([from, to]) => part(from, 2) !== part(to, 2)), []);
  });

  it("make no circle in core", () => assert.deepEqual(circles(), []));
});

describe("exported names", () => {
  it("each mean one thing", () => {
    const declaration = /^export (?:async |abstract )?(?:function\*?|const|let|class|interface|type) (\w+)/gm;
    const exported = sources.flatMap(({ path, text }) =>
      [...new Set([...text.matchAll(declaration)].map(([, name]) => name))].map((name) => ({ name, path }))
    );
    const repeated = [...Map.groupBy(exported, ({ name }) => name)].filter(([, places]) => places.length > 1).filter((
      [name],
    ) => !OF_LAZY_MODULES.includes(name));
    assert.deepEqual(repeated.map(([name, places]) => `${name}: ${places.map(({ path }) => path).join(", ")}`), []);
  });
});
