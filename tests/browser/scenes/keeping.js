import assert from "node:assert/strict";
import { only, outline, plotFile } from "../../server/plots.js";

export async function finish(api, job) {
  const { id } = await api.submit({ analysis: "curve", ...job, params: { seed: 1, statistic: "G", ...job.params } });
  await api.result(id);
  return id;
}

const dialogOf = (user) => user.page.getByRole("dialog");

async function inTheDarkOnAPhone(user) {
  const size = user.page.viewportSize();
  await user.page.emulateMedia({ colorScheme: "dark" });
  await user.page.setViewportSize({ width: 360, height: 720 });
  await user.page.waitForFunction(() => document.documentElement.scrollWidth <= innerWidth);
  await user.assertAccessible();
  await user.page.emulateMedia({ colorScheme: "light" });
  await user.page.setViewportSize(size);
}

export const keeping = {
  async "names, files and finds jobs, and acts on several without losing the search"({ user, api }) {
    const dataset = (await api.upload(plotFile("forest.csv"), only("maple"))).id, { page } = user;
    const [maple] = [
      await finish(api, { dataset }),
      await finish(api, { dataset, params: { statistic: "L" } }),
      await finish(api, { dataset, params: only("oak") }),
    ];
    await user.open(`jobs/${maple}`);
    await user.press("Name and notes");
    await page.keyboard.type("Figure <2>");
    await user.enter({ Notes: "Ask Zoë", Project: "Thesis", Tags: "draft, edge" });
    await user.assertAccessible();
    await page.keyboard.press("Enter");
    await user.follow("Project Thesis");
    await user.see("Figure <2> · forest.csv (species = maple)");
    assert.equal(await page.getByRole("row").count(), 2);

    await user.open("jobs");
    await user.enter({ "Search jobs": "maple today" });
    await user.miss("species = oak");
    await user.unfold("Filters and order");
    await user.enter({ Order: "largest", Analysis: "curve" });
    await user.field("Select all on this page").check();
    await user.press("Tag");
    await user.enter({ Tags: "final" }, dialogOf(user));
    await user.field("Remove “draft”").check();
    await user.press("Save");
    await user.see("Changed 2 jobs.");
    await user.field("Select all on this page").check();
    await user.assertAccessible();
    await inTheDarkOnAPhone(user);
    await user.press("Move");
    await user.enter({ Project: "Paper" }, dialogOf(user));
    await user.press("Move", dialogOf(user));
    await user.see("Changed 2 jobs.");
    assert.partialDeepStrictEqual(await api.job(maple), { project: "Paper", tags: ["edge", "final"] });

    await page.getByRole("link", { name: /^Figure <2>/ }).click();
    await user.headline();
    // The open page may ask once more for the job that is being deleted.
    user.excuse(/status of 404/);
    await user.press("Delete");
    await user.press("Delete", dialogOf(user));
    await page.waitForURL(/#\/jobs\?search=maple\+today.*sort=largest/);
    await user.field("Select all on this page").check();
    await user.press("Delete");
    await user.press("Delete", dialogOf(user));
    await user.see("No jobs match");
    assert.equal(await user.field("Search jobs").inputValue(), "maple today");
    assert.equal((await api.get(`/api/jobs?dataset=${dataset}`)).body.total, 1);
  },

  async "runs a job again on the rows that it read, and compares by what differs"({ user, api }) {
    const dataset = (await api.upload(plotFile("forest.csv"), only("maple"))).id,
      first = await finish(api, { dataset });
    await api.patch(`/api/datasets/${dataset}`, { options: { ...only("oak"), window: outline(4000) } });
    await user.open(`jobs/${first}`);
    await user.follow("Run again with changes");
    await user.see("40 of 60 rows where species = maple");
    await user.press("Run");
    await user.headline();
    assert.deepEqual((await api.result(await user.idOf("jobs"))).tables, (await api.result(first)).tables);

    await user.follow("Run again with changes");
    await user.press("Use the saved ones instead");
    await user.see("20 of 60 rows where species = oak");
    await user.press("Run");
    await user.headline();
    const second = await user.idOf("jobs");
    await user.unfold("Repeat it from a script");
    await user.see("--params @params.json");
    assert.deepEqual(JSON.parse((await user.download("params.json")).text), (await api.result(second)).params);
    await user.field("Python").check();
    await user.see(`jobs/${second}/request`);
    await user.assertAccessible();

    await user.open(`compare/${first}/${second}`);
    await user.page.getByRole("heading", { name: "species = oak", exact: true }).waitFor();
    assert.partialDeepStrictEqual(await user.rowsOf("Settings that differ"), [[
      "Window",
      "–",
      "an outline of 4,000 corners",
    ]]);
    await user.assertAccessible();
  },

  async "compares two analyses, each in its own words, with nothing cut off"({ user, api }) {
    const submissions = [
      { analysis: "fit-cluster", dataset: "redwood", params: { model: "thomas", bootstrap: 0, simulations: 0 } },
      { analysis: "fit-intensity", dataset: "matsushiro-large", params: { selfTerms: 0, bootstrap: 0 } },
    ];
    const ids = [];
    for (const job of submissions) ids.push((await api.submit(job)).id);
    const results = [await api.result(ids[0]), await api.result(ids[1])];
    await user.open(`compare/${ids.join("/")}`);
    await user.unfold("More numbers");
    const rows = [...await user.rowsOf("Key numbers"), ...await user.rowsOf("More numbers")];
    results.forEach(({ labels }, side) => {
      const own = Object.values(labels.summary).map(({ title }) => title);
      for (const row of rows.filter((row) => row[side + 1] !== "–")) assert.ok(own.includes(row[0]), row.join());
    });
    const overflows = () =>
      user.page.locator(".scroll").evaluateAll((all) => all.some((box) => box.scrollWidth > box.clientWidth));
    assert.equal(await overflows(), false);
    await user.assertAccessible();
  },

  async "shows one result to someone with no account, until the link is revoked"({ user, api, newVisitor }) {
    const id = await finish(api, { dataset: "redwood", private: true, notes: "Not for outsiders" }),
      guest = await newVisitor();
    await user.open(`jobs/${id}`);
    await user.press("Share a link");
    await user.see(/may hold your points.*although this job is private/);
    await user.field("7 days").check();
    await user.page.getByRole("button", { name: "Make a link" }).dblclick();
    const link = await dialogOf(user).locator("pre").innerText();
    await user.assertAccessible();

    await guest.page.goto(link);
    assert.equal(await guest.headline(), (await api.job(id)).headline);
    assert.match((await guest.download(/^Report/)).text, /Redwood/);
    assert.doesNotMatch(await guest.page.content(), /Not for outsiders|href="#/);
    await guest.assertAccessible();
    await inTheDarkOnAPhone(guest);
    assert.deepEqual(guest.errors, []);

    await user.press("Revoke");
    await user.miss(link);
    await user.press("Close");
    await guest.page.reload();
    await guest.see("This link does not work");
    await guest.context.close();

    await user.follow("Users");
    await user.press("Turn links off");
    await user.see("They are off");
    await user.open(`jobs/${id}`);
    await user.see("Name and notes");
    assert.equal(await user.page.getByRole("button", { name: "Share a link" }).count(), 0);
  },
};
