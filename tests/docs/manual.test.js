import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, it } from "node:test";
import { PAGE, parameterManual } from "../../tools/scripts/parameter-manual.ts";

const ROOT = new URL("../../", import.meta.url);

function anchorsOf(page) {
  const headings = [...readFileSync(page, "utf8").matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, text]) => text.toLowerCase().replace(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-"));
}

describe("the manual", () => {
  it("lists the parameters as they are declared (deno task docs rewrites the page)", () => {
    assert.equal(readFileSync(PAGE, "utf8"), parameterManual());
  });

  it("links only to files and headings that exist", () => {
    const docs = readdirSync(new URL("docs", ROOT), { recursive: true }).filter((name) => name.endsWith(".md"));
    const broken = ["README.md", ...docs.map((name) => `docs/${name}`)].flatMap((name) => {
      const page = new URL(name, ROOT), prose = readFileSync(page, "utf8").replace(/```[^]*?```|`[^`\n]*`/g, "");
      return [...prose.matchAll(/\]\((?!https?:)([^)\s]+)\)/g)].map(([, link]) => link).filter((link) => {
        const target = new URL(link, page), anchor = decodeURIComponent(target.hash.slice(1));
        return !existsSync(target) || anchor !== "" && !anchorsOf(target).includes(anchor);
      }).map((link) => `${name}: ${link}`);
    });
    assert.deepEqual(broken, []);
  });
});
