import assert from "node:assert/strict";

export const forms = {
  async "shows an error at its field, and unfolds it"({ user }) {
    await user.openForm("classify", undefined, { alpha: 2 });
    await user.press("Run");
    await user.see("Choose a dataset, or upload a file.");
    await user.press("Choose a saved dataset");
    await user.enter({ Search: "cell centres" });
    await user.page.getByRole("button", { name: /^Cell centres/ }).click();
    await user.press("Run");
    await user.see(/^Significance level is 2: it must be /);
    assert.ok(await user.field("Significance level").evaluate((input) => input === document.activeElement));
    await user.enter({ "Significance level": "0,01" });
    await user.press("Run");
    await user.see(/write decimals with a point/);
    user.excuse(/status of 4\d\d/);
  },

  async "has a form for every analysis, with no setting left to JSON"({ user, api }) {
    const { items } = (await api.get("/api/analyses?limit=1000")).body;
    for (const { name, title } of items) {
      await user.follow("Analyses");
      await user.follow(title);
      await user.see("Keep the result private");
      assert.match(user.page.url(), new RegExp(`run/${name}`));
      assert.equal(await user.page.locator("textarea").count(), 0, name);
    }
  },

  async "simulates every model from the values that its form starts with"({ user, api }) {
    await user.openForm("simulate");
    const menu = user.field("Model").first();
    await menu.waitFor();
    const names = await menu.locator("optgroup option").evaluateAll((options) => options.map(({ value }) => value));
    assert.ok(names.includes("uniform") && names.includes("hawkes"));
    for (const name of names) {
      await user.enter({ Model: name });
      assert.equal(await user.page.locator("textarea").count(), 0, name);
      await user.press("Run");
      const { params } = await api.result(await user.idOf("jobs"));
      assert.equal(params.model.name, name);
      await user.follow("Run again with changes");
    }
  },

  async "saves a simulated pattern as a dataset, with its window"({ user, api }) {
    await user.openForm("simulate");
    await user.enter({ Model: "hawkes" });
    await user.field("Period: from").waitFor();
    await user.enter({ Model: "inhibition", Points: 30, Radius: 0.2 });
    assert.equal(await user.field("Period: from").count(), 0);
    await user.enterRectangle([0, 4, 0, 2]);
    await user.assertAccessible();
    await user.press("Run");
    await user.press("Save as a dataset");
    const { rows, options } = (await api.get(`/api/datasets/${await user.idOf("datasets")}`)).body;
    assert.deepEqual([rows, options.window], [30, [0, 4, 0, 2]]);
    await user.see("30 points");
  },

  async "can be used by keyboard alone"({ user }) {
    const { keyboard } = user.page;
    async function tabTo(name) {
      for (let presses = 0; presses < 60; presses++) {
        await keyboard.press("Tab");
        if (await user.page.evaluate(() => document.activeElement.textContent.trim()) === name) return;
      }
      assert.fail(`Tab never reached "${name}"`);
    }
    await user.open("");
    await user.see("What would you like to know?");
    await tabTo("Try it on redwood seedlings");
    await keyboard.press("Enter");
    await user.see("62 points");
    await tabTo("Run");
    await keyboard.press("Enter");
    assert.match(await user.headline(), /^Clustered/);
    await tabTo("How big are the clusters?");
    await keyboard.press("Enter");
    await user.see("Fit a cluster process");
  },
};
