import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";
import { openResult } from "./results.js";

const CLUSTERED = { analysis: "classify", dataset: "redwood", params: { simulations: 99, seed: 1 } };

/** Shows a finished job with its result changed on the way to the page. */
async function showChanged(scene, job, change) {
  const { page } = scene.user, path = /\/result$/;
  await page.route(path, async (route) => route.fulfill({ json: change(await (await route.fetch()).json()) }));
  try {
    return await openResult(scene, job);
  } finally {
    await page.unroute(path);
  }
}

export const reading = {
  async "opens on one figure and a few numbers, folds the rest, and explains a term where it stands"(scene) {
    const { user, api } = scene,
      { page } = user,
      id = await openResult(scene, CLUSTERED),
      { plots, labels } = await api.result(id);
    const keys = Object.values(labels.summary).filter(({ key }) => key);
    assert.deepEqual(await page.locator("figure h3").allTextContents(), [
      plots.find(({ rank }) => rank === "lead").title,
    ]);
    assert.deepEqual(await page.locator("dt").allTextContents(), keys.map(({ title }) => title));
    await user.see(keys[0].note);
    await page.getByRole("button", { name: "p-value" }).first().press("Enter");
    await user.see(/how often chance alone would give/);
    await user.unfold("AG-curve");
    await page.getByRole("button", { name: "Download AG-curve as SVG" }).waitFor();
    await user.unfold("More numbers");
    await user.assertAccessible();
  },

  async "rounds a key number to its interval, and keeps notes apart from warnings"(scene) {
    const { user } = scene;
    await showChanged(scene, CLUSTERED, (result) => ({
      ...result,
      summary: { count: 1243.96, unusable: 7 },
      intervals: { count: [12.3, 133_000] },
      labels: { ...result.labels, summary: { count: { title: "Count", key: true }, unusable: { title: "Unusable" } } },
      warnings: ['Set duplicates to "drop".', "Read as CSV."],
      notes: ["Read as CSV."],
    }));
    const textOf = (name) => user.page.getByRole("list", { name }).innerText();
    assert.deepEqual(await user.page.locator("dd").allTextContents(), ["1,200 (12 to 130,000)"]);
    assert.equal(await textOf("Warnings"), "Set “Duplicates” to “Keep the first”.");
    await user.unfold("Notes that do not change the answer");
    assert.equal(await textOf("Notes"), "Read as CSV.");
  },

  async "shows a result of the first release, which has no findings, ranks or steps"(scene) {
    const { user } = scene;
    await showChanged(scene, CLUSTERED, ({ findings: _, intervals: __, notes: ___, nextSteps: ____, ...result }) => ({
      ...result,
      plots: result.plots.map(({ rank: _, ...plot }) => plot),
      labels: { ...result.labels, summary: {} },
      provenance: { version: "0.1.0", dataSha256: result.provenance.dataSha256, inputSha256: [] },
    }));
    assert.deepEqual([await user.page.locator("figure").count(), await user.page.locator("dt").count()], [1, 4]);
    await user.see(/The data were read from Redwood seedlings/);
    await user.page.getByRole("list", { name: "Next steps" }).getByRole("link").first().click();
    await user.page.waitForURL(/run\/.*dataset=redwood/);
  },

  async "takes a next step at one press, with the job's inputs and filter, or asks for what it lacks"(scene) {
    const { user, api } = scene, filter = [{ column: "time", min: 1 }], inputs = ["matsushiro-small"];
    const job = {
      analysis: "fit-intensity",
      dataset: "matsushiro-large",
      inputs,
      params: { maxTerms: 1, bootstrap: 0, filter },
    };
    const nextSteps = [
      { title: "Both ways", analysis: "causality", params: { bootstrap: 0, selfTerms: 0, inputTerms: 1 } },
      { title: "Give the period", analysis: "fit-intensity", ask: "period" },
    ];
    const show = () => showChanged(scene, job, (result) => ({ ...result, nextSteps }));
    await show();
    await user.follow("Give the period");
    await user.page.locator("[data-path=period] :focus").waitFor();
    assert.equal(await user.field("Most terms").inputValue(), "1");

    const first = await show();
    await user.press("Both ways");
    await user.page.waitForURL((url) => !url.hash.includes(first));
    const next = await api.finished(await user.idOf("jobs"));
    assert.deepEqual([next.analysis, next.state, next.inputs.map(({ id }) => id), next.params.filter], [
      "causality",
      "done",
      inputs,
      filter,
    ]);
  },

  async "offers the one choice that settles a refusal, and says what it left out"({ user }) {
    await user.openForm("graph", "cells", { window: [0, 0.5, 0, 1] });
    await user.see(/or set “Outside the window” to “Leave them out”/);
    await user.press("Run");
    await user.press("Outside the window: Leave them out", user.page.locator("form"));
    await user.page.keyboard.press("Enter");
    await user.headline();
    const files = unzipSync((await user.download("Download all")).bytes);
    for (
      const text of [
        await user.page.locator(".prose").innerText(),
        strFromU8(files["methods.txt"]),
        strFromU8(files["report.html"]),
      ]
    ) {
      assert.match(
        text,
        /Cell centres \(SHA-256 [\da-f]{64}\).* of 42 rows, with \d+ left out.*\[0, 0\.5\] × \[0, 1\].*seed \d+/,
      );
    }
    user.excuse(/status of 4\d\d/);
  },

  async "downloads a density map as a grid, and clusters' outlines as GeoJSON"(scene) {
    const { user } = scene;
    await openResult(scene, { analysis: "density", dataset: "redwood" });
    assert.match((await user.download(/as ASCII grid/)).text, /^ncols \d+\nnrows \d+\nxllcorner 0\nyllcorner -1\n/);
    await openResult(scene, {
      analysis: "find-clusters",
      dataset: "redwood",
      params: { distance: 0.07, minPoints: 4, simulations: 19 },
    });
    const { features } = JSON.parse((await user.download(/as GeoJSON/)).text);
    assert.ok(
      features.length > 1 &&
        features.every(({ geometry }) => geometry.coordinates[0].every(([x, y]) => x >= 0 && y <= 0)),
    );
    await user.press("For print: The clusters");
    await user.assertAccessible();
    await user.page.keyboard.press("Escape");
  },

  async "serves the manual, from a method's form to its page and on to another"({ user }) {
    await user.openForm("fit-cluster");
    await user.follow("About this method");
    await user.page.getByRole("heading", { level: 1, name: /clusters/i }).waitFor();
    await user.assertAccessible();
    await user.page.getByRole("link", { name: /^Tutorial/ }).click();
    await user.page.waitForFunction(() => document.querySelector("article img")?.naturalWidth > 0);
    await user.open("manual/glossary?at=nat");
    await user.page.locator("h2:focus", { hasText: "Nat" }).waitFor();
  },
};
