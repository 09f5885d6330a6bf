import assert from "node:assert/strict";

export async function openResult({ user, api }, job) {
  const { id } = await api.submit(job);
  await user.open(`jobs/${id}`);
  await user.headline();
  return id;
}

export const results = {
  async "runs a job again with changes, and compares the two"(scene) {
    const { user, api } = scene, params = { statistic: "L", simulations: 0, seed: 5 };
    const first = await openResult(scene, { analysis: "curve", dataset: "japanese-pines-204", params });
    await user.follow("Run again with changes");
    await user.unfold("More settings");
    await user.enter({ "Edge correction": "translation" });
    await user.press("Run");
    await user.headline();
    const second = await user.idOf("jobs");
    assert.deepEqual((await api.job(second)).params, { ...params, correction: "translation" });

    await user.press("Compare");
    await user.enter({ Search: "curve 204" });
    await user.page.getByRole("dialog").getByRole("button", { name: /^Summary curve.*\(204\)/, disabled: false })
      .click();
    await user.page.waitForURL(new RegExp(`compare/${second}/${first}`));
    const [[setting, ...values], ...others] = await user.rowsOf("Settings that differ");
    assert.match(`${setting}: ${values}`, /^Edge correction: translation.*,isotropic/i);
    assert.deepEqual(others, []);
    const overlaid = await user.page.locator("figure").count();
    await user.field("Side by side").check();
    await user.page.locator("figure").nth(2 * overlaid - 1).waitFor();
    await user.assertAccessible();
  },

  async "keeps its pages readable when dark and narrow"(scene) {
    const { user } = scene, { page } = user, size = page.viewportSize();
    const id = await openResult(scene, { analysis: "graph", dataset: "redwood" });
    await user.press("Switch to the dark theme");
    await page.setViewportSize({ width: 360, height: 720 });
    const landmarks = {
      "": "Your latest jobs",
      "datasets": "Redwood seedlings",
      "analyses": "Points in space",
      "run/fit-cluster?dataset=redwood": "62 points",
      "jobs": "Neighbour graph",
      [`jobs/${id}`]: "Take it with you",
      "users": /stored$/,
      "account": "Your limits",
      "manual/results": "Figures for a paper",
      "nowhere": "There is nothing here",
    };
    try {
      for (const [path, text] of Object.entries(landmarks)) {
        await user.open(path);
        await user.see(text);
        const { overflows, theme } = await page.locator("html").evaluate((root) => ({
          // Where the page scrolls sideways, what sticks out.
          overflows: root.scrollWidth <= root.clientWidth
            ? []
            : [...root.querySelectorAll("main *")].filter((one) => one.getBoundingClientRect().right > root.clientWidth)
              .slice(0, 3).map((one) => one.outerHTML.slice(0, 120)),
          theme: root.dataset.theme,
        }));
        assert.deepEqual({ path, overflows, theme }, { path, overflows: [], theme: "dark" });
        await user.assertAccessible();
      }
    } finally {
      await page.setViewportSize(size);
      await user.press("Switch to the light theme");
    }
  },
};
