import assert from "node:assert/strict";
import { dataPath } from "../visitor.js";

async function openResult({ user, api }, job) {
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

  async "gives a command line and a curl call that repeat the job"(scene) {
    const { user, api } = scene, source = { name: "Mika's cells.csv", bytes: Deno.readFileSync(dataPath("cells.csv")) };
    const dataset = (await api.upload(source, { window: [0, 1, 0, 1] })).id;
    const id = await openResult(scene, { analysis: "classify", dataset, params: { simulations: 19 } });
    const { tables } = await api.result(id);
    await user.unfold("Repeat it from a script");
    await user.see("Curl call");
    // The shell splits each into words, as it would for the real program.
    const [command, curl] = await Promise.all((await user.page.locator("pre").allInnerTexts()).map(async (text) => {
      const script = `stipple() { printf '%s\\0' "$@"; }; curl() { stipple "$@"; }; ${text}`;
      return new TextDecoder().decode((await new Deno.Command("sh", { args: ["-c", script] }).output()).stdout).split(
        "\0",
      );
    }));
    const jsonAfter = (words, flag) => JSON.parse(words[words.indexOf(flag) + 1]);
    assert.deepEqual(command.slice(0, 3), ["run", "classify", source.name]);
    const bare = {
      analysis: "classify",
      dataset: (await api.upload(source)).id,
      params: jsonAfter(command, "--params"),
    };
    for (const job of [bare, jsonAfter(curl, "-d")]) {
      assert.deepEqual((await api.result((await api.submit(job)).id)).tables, tables);
    }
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
      "nowhere": "There is nothing here",
    };
    try {
      for (const [path, text] of Object.entries(landmarks)) {
        await user.open(path);
        await user.see(text);
        const { overflow, theme } = await page.locator("html").evaluate((root) => ({
          overflow: root.scrollWidth - root.clientWidth,
          theme: root.dataset.theme,
        }));
        assert.deepEqual({ path, overflows: overflow > 0, theme }, { path, overflows: false, theme: "dark" });
        await user.assertAccessible();
      }
    } finally {
      await page.setViewportSize(size);
      await user.press("Switch to the light theme");
    }
  },
};
