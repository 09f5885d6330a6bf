import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { listAnalyses } from "../../core/mod.ts";
import { analyses } from "../../core/registry.ts";
import { buildManual, readGlossary } from "../../routes/manual.ts";
import { createGlossary } from "../../static/help/glossary.ts";
import { inDashboardWords, remediesOf } from "../../static/help/wording.ts";

const { properties } = listAnalyses().find(({ name }) => name === "classify").params;
const settingNamed = (name) => Object.hasOwn(properties, name) ? properties[name] : undefined;

describe("a message in the dashboard", () => {
  it("names controls and their choices, and leaves the user's own words alone", () => {
    const cases = {
      'Correct the window, or set outside to "drop".':
        "Correct the window, or set “Outside the window” to “Leave them out”.",
      'Set decimalMark to "point" or "comma".': "Set “Decimal mark” to “Point (1.5)” or “Comma (1,5)”.",
      'Ties do no harm; duplicates may be "drop" instead.':
        "Ties do no harm; “Duplicates” may be “Keep the first” instead.",
      "headerLine is 9, but the file has nothing on that line.":
        "“Header line” is 9, but the file has nothing on that line.",
      'The column "timeUnit" of dateOrder.csv has a set distance.':
        'The column "timeUnit" of dateOrder.csv has a set distance.',
    };
    for (const [message, worded] of Object.entries(cases)) {
      assert.equal(inDashboardWords(message, settingNamed), worded);
    }
  });

  it("offers the choices that it names, for the file that it is about", () => {
    const problem = { message: 'Set dateOrder to "day-first" or "month-first".', field: "inputOptions.1.dateOrder" };
    assert.deepEqual(remediesOf(problem, settingNamed).map(({ path, value }) => `${path} ${value}`), [
      "inputOptions.1.dateOrder day-first",
      "inputOptions.1.dateOrder month-first",
    ]);
    assert.deepEqual(remediesOf({ message: "It must be below 1.", field: "alpha" }, settingNamed), []);
  });
});

describe("help", () => {
  it("stands beside every parameter of every analysis", () => {
    const unexplained = listAnalyses().flatMap(({ name, params }) =>
      Object.entries(params.properties).filter(([, { title, description }]) => !title || !description).map(([key]) =>
        `${name}.${key}`
      )
    );
    assert.deepEqual(unexplained, []);
  });

  it("finds the glossary's terms whole, and not within names or other words", async () => {
    const entries = await readGlossary(), { terms, entryOf } = createGlossary(entries);
    assert.deepEqual(entries.filter(({ terms }) => terms.length === 0), []);
    const found = "The AG-curve gains 3 nats. Intensity is natural in “intensity.csv”.".split(terms).filter((_, i) =>
      i % 2
    );
    assert.deepEqual(found.map((term) => entryOf(term).title), ["AG-curve", "Nat", "Intensity"]);
  });
});

describe("the manual in the dashboard", () => {
  it("has a page for every question, and no link or picture that leads nowhere", async () => {
    const assets = await buildManual(), read = (name) => JSON.parse(assets.get(`/manual/${name}.json`)?.body ?? "{}");
    const { pages, pageOf } = read("contents");
    assert.deepEqual(["classify", "fit-cluster", "fit-potential"].map((name) => pageOf[name]), [
      "patterns",
      "clusters",
      "potentials",
    ]);
    assert.deepEqual(analyses.filter(({ name }) => !read(pageOf[name]).html), []);
    const broken = pages.flatMap(({ name }) =>
      [...read(name).html.matchAll(/ (?:href="#\/manual\/([^"?]*)(?:\?at=([^"]*))?|src="([^"]*))"/g)].filter((
        [, page, at, picture],
      ) => picture ? !assets.has(picture) : !read(page).html?.includes(at ? `id="at-${decodeURIComponent(at)}"` : ""))
        .map(([link]) => `${name}:${link}`)
    );
    assert.deepEqual(broken, []);
  });
});
