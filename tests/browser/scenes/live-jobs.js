import assert from "node:assert/strict";
import { addHistory } from "../../support/job-history.js";
import { changeStore } from "../../support/server.js";

/** Starts a job that would run for minutes, and gives its id. */
export async function startEndlessJob(user) {
  await user.openForm("classify", "thomas", { statistics: ["ag"], linkage: "average", simulations: 10_000 });
  await user.press("Run");
  return await user.idOf("jobs");
}

async function simulationsDone(user) {
  const text = await user.page.getByText(/^[1-9][\d,]* of 10,000/).innerText();
  return parseInt(text.replace(",", ""));
}

export const liveJobs = {
  async "keeps a job in view through a reload and a crash of the server, and cancels it"({ user, api, server }) {
    const id = await startEndlessJob(user), before = await simulationsDone(user);
    await user.page.reload();
    assert.ok(await simulationsDone(user) >= before);
    await user.page.locator("figure canvas").first().waitFor();
    await user.see(/ left$/);

    await server.kill();
    await user.see("Reconnecting to the server");
    await user.assertAccessible();
    await server.restart();
    await user.miss("Reconnecting to the server");
    const resumed = await simulationsDone(user);
    await user.miss(new RegExp(`^${resumed.toLocaleString("en")} of 10,000`));
    assert.ok(await simulationsDone(user) > 0);

    await user.press("Cancel");
    await user.see("This job was cancelled");
    assert.equal((await api.job(id)).state, "cancelled");
    user.excuse(/net::ERR_/);
  },

  async "lists the lab's jobs live, with owner, place in the queue and progress"({ user, api }) {
    const running = await startEndlessJob(user);
    await user.openForm("graph", "cells");
    await user.press("Run");
    await user.idOf("jobs");
    await user.follow("Jobs");
    const rows = user.page.getByRole("row");
    await rows.filter({ hasText: /Neighbour graph.*Next in the queue.*Queued.*admin/ }).waitFor();
    await rows.filter({ hasText: /of 10,000.*Running/ }).waitFor();
    await api.post(`/api/jobs/${running}/cancel`);
    await rows.filter({ hasText: /Neighbour graph · Cell centres.*Done/ }).waitFor();
    await user.assertAccessible();

    await user.enter({ "Search jobs": "no such words" });
    await user.see("No jobs match");
    await user.page.waitForURL(/search=no\+such/);
    await user.page.reload();
    await user.see("No jobs match");
  },

  async "pages through ten thousand jobs, and searches them"({ user, server }) {
    server.addUser("veteran");
    changeStore(server.folder, (database) => addHistory(database, ["veteran"], 10_000));
    await user.open("jobs?owner=veteran");
    await user.see("1–25 of 10,000");
    await user.press("Last");
    await user.see(/the curves of plot 0 leave/);
    assert.equal(await user.page.getByRole("row").count(), 1 + 25);
    await user.enter({ "Search jobs": "plot 4321" });
    await user.see(/the curves of plot 4321 leave/);
  },

  async "brings ten tabs up to date after a restart"({ user, api, server }) {
    const tabs = [];
    try {
      for (let i = 0; i < 10; i++) {
        tabs.push(await user.context.newPage());
        await tabs[i].goto(`${server.url}/#/jobs?search=dendrogram+204`);
        await user.see("No jobs match", tabs[i]);
      }
      await server.stop();
      for (const tab of tabs) await user.see("Reconnecting to the server", tab);
      await server.restart();
      const { id } = await api.submit({ analysis: "dendrogram", dataset: "japanese-pines-204" });
      const { headline } = await api.result(id);
      for (const tab of tabs) {
        await user.see(headline, tab);
        await user.miss("Reconnecting to the server", tab);
      }
    } finally {
      for (const tab of tabs) await tab.close();
    }
    user.excuse(/net::ERR_|status of 503/);
  },
};
