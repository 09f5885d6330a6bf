import assert from "node:assert/strict";
import { strFromU8, unzipSync } from "fflate";

async function askOfFile(user, question, file, describeExtent) {
  await user.follow("Home");
  await user.follow(question);
  await user.choose("Upload a file", file);
  await describeExtent();
  await user.press("Save dataset");
  await user.see("Choose another");
}

export const questions = {
  async "answers whether a pattern is random, with a figure for a paper"({ user }) {
    await askOfFile(user, "Is my pattern random?", "japanese-pines.csv", () => user.enterRectangle([0, 1, 0, 1]));
    await user.enter({ Simulations: 199 });
    await user.unfold("More settings");
    await user.enter({ Seed: 1 });
    await user.assertAccessible();
    await user.press("Run");
    assert.match(await user.headline(), /^Random/);
    await user.page.locator(".fold summary", { hasText: /^AG-curve figure/ }).evaluateAll((all) => all[0]?.click());
    await user.press("Enlarge AG-curve");
    await user.page.getByRole("dialog").locator("canvas").first().waitFor();
    await user.page.keyboard.press("Escape");
    const svg = await user.download("Download AG-curve as SVG"), png = await user.download("Download AG-curve as PNG");
    assert.match(svg.name, /^japanese-pines-.*\.svg$/);
    assert.match(svg.text, /<svg.*Merge height/s);
    assert.equal(png.text.slice(1, 4), "PNG");
  },

  async "answers how big the clusters are, with everything in a ZIP"({ user }) {
    await askOfFile(user, "How big are the clusters?", "redwood.csv", () => user.enterRectangle([0, 1, -1, 0]));
    await user.enter({ "Model": "thomas", "Bootstrap refits": 0 });
    await user.press("Run");
    assert.match(await user.headline(), /clusters.*Thomas/);
    const files = unzipSync((await user.download("Download all")).bytes);
    const find = (ending) => strFromU8(files[Object.keys(files).find((name) => name.endsWith(ending))]);
    assert.match(find("parameters.csv"), /sigma/);
    assert.match(find(".svg"), /<svg/);
    assert.match(find("report.html"), /Thomas/);
  },

  async "answers whether points repel, with a report"({ user }) {
    await askOfFile(user, "Do points repel?", "cells.csv", () => user.enterRectangle([0, 1, 0, 1]));
    await user.enter({ Potential: "gaussian", Likelihood: "virial" });
    await user.unfold("More settings");
    await user.enter({ Simulations: 0 });
    await user.press("Run");
    const headline = await user.headline();
    assert.match(headline, /repel/);
    assert.ok((await user.download(/^Report/)).text.includes(headline.slice(0, 16)));
  },

  async "answers whether one series drives another, with the numbers as JSON"({ user }) {
    const enterPeriod = () => user.enter({ "Period: from": 0, "Period: to": 1000 });
    await askOfFile(user, "Does one series drive the other?", "sim-driven-events.csv", enterPeriod);
    await user.choose("Upload and add", "sim-driver-series.csv");
    await user.see(/\d samples/);
    await user.press("Save dataset");
    await user.enter({ "Most terms": 1, "Simulations": 19 });
    await user.press("Run");
    assert.match(await user.headline(), /(?<!sign that )“sim-driver-series[^”]*” drives/);
    const { summary } = JSON.parse((await user.download(/^JSON/)).text);
    assert.ok(Math.abs(summary.inputMass - 0.5) < 0.2, `the input's mass is ${summary.inputMass}, and should be 0.5`);
  },

  async "takes both series from one catalogue"({ user, api }) {
    await askOfFile(user, "Does one series drive the other?", "formats/comcat.csv", () => user.see("322 events"));
    await user.press("Both series are in the one file");
    await user.press("Run");
    await user.see("Part of this is still empty.");
    const [main, input] = [0, 1].map((i) => user.page.locator(".chosen").nth(i));
    await user.enter({ "Condition 1: column": "mag", "Condition 1: test": "max", "Condition 1: value": 4.5 }, main);
    await user.enter({ "Condition 1: column": "mag", "Condition 1: test": "min", "Condition 1: value": 4.6 }, input);
    await user.see("273 events");
    await user.see("49 rows in use.");
    await user.enter({ "Most terms": 1, "Simulations": 0 });
    await user.press("Run");
    const { params, summary } = await api.result(await user.idOf("jobs"));
    assert.equal(summary.events, 273);
    assert.deepEqual(params.inputOptions[0].filter, [{ column: "mag", min: 4.6 }]);
  },

  async "has an example ready for each question"({ user, api }) {
    const { items } = (await api.get("/api/analyses?limit=1000")).body;
    for (const { name } of items.flatMap(({ question }) => question?.example ?? [])) {
      await user.follow("Home");
      await user.follow(`Try it on ${name}`);
      await user.see(/^[\d,]+ (points|events)$/);
      await user.press("Run");
      const id = await user.idOf("jobs");
      await api.post(`/api/jobs/${id}/cancel`);
      assert.notEqual((await api.finished(id)).state, "failed");
    }
  },

  async "explores a dataset at one press"({ user, api }) {
    await user.open("datasets/matsushiro-large");
    await user.see("49 events");
    await user.assertAccessible();
    await user.press("Explore");
    const { analysis, headline } = await api.result(await user.idOf("jobs"));
    assert.equal(analysis, "explore");
    assert.equal(await user.headline(), headline);
  },
};
