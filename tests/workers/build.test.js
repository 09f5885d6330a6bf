import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { fingerprint } from "../../workers/engine/build.ts";

function fingerprintOf(files) {
  const folder = Deno.makeTempDirSync();
  try {
    Deno.mkdirSync(join(folder, "core/inner"), { recursive: true });
    for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(join(folder, name), text);
    return fingerprint(pathToFileURL(`${folder}/`));
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

describe("a build's fingerprint", () => {
  const lockOf = (...names) => JSON.stringify({ npm: Object.fromEntries(names.map((name) => [name, {}])) });
  const files = { "deno.lock": lockOf("delaunator@5.1.0"), "core/a.ts": "1;\n", "core/inner/b.ts": "2;\n" },
    original = fingerprintOf(files);

  it("does not depend on the folder, the ends of lines or stray files", () => {
    assert.equal(
      fingerprintOf({
        ...files,
        "core/inner/b.ts": "2;\r\n",
        "core/a.ts": "1;\r\n",
        "core/._a.ts": "x",
        "core/a.ts~": "x",
      }),
      original,
    );
  });

  it("changes with the code", () => assert.notEqual(fingerprintOf({ ...files, "core/inner/b.ts": "3;\n" }), original));

  it("changes with a library's version", () => {
    assert.notEqual(fingerprintOf({ ...files, "deno.lock": lockOf("delaunator@5.1.1") }), original);
  });

  it("changes with the last digit of a mathematical function", (test) => {
    const { pow } = Math;
    test.mock.method(Math, "pow", (x, y) => pow(x, y) * (x > 0.99 ? 1 + Number.EPSILON : 1));
    assert.notEqual(fingerprintOf(files), original);
  });
});
