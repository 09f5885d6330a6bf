import assert from "node:assert/strict";
import { startEndlessJob } from "./live-jobs.js";

export const firstRun = {
  async "goes from the sign-in link through upload, live progress and verdict to the CSV"({ user, api, server }) {
    const { page } = user;
    await user.see("What would you like to know?");
    assert.equal(page.url(), `${server.url}/`);
    await user.assertAccessible();

    // The job waits behind another until its page is open, so that none of its progress is missed.
    const ahead = await startEndlessJob(user);
    await user.follow("Home");
    await user.choose("Choose files", "sim-thomas.csv");
    await user.see("1,236 points");
    await user.see(/window was estimated/);
    await user.enterRectangle([0, 1, 0, 1]);
    await user.miss(/window was estimated/);
    await user.press("Save dataset");
    await user.follow("Is my pattern random?");
    await user.press("Run");
    const id = await user.idOf("jobs");
    await user.see("Next in the queue");
    const bandForms = page.waitForFunction(() =>
      /\d of 999/.test(document.querySelector(".progress")?.textContent) && document.querySelector("figure canvas")
    );
    await api.post(`/api/jobs/${ahead}/cancel`);
    await bandForms;

    assert.match(await user.headline(), /^Clustered \(p = 0\.001\)/);
    await user.see("Outside the band");
    const csv = await user.download(/^Download Besag's L.* as CSV$/), { tables } = await api.result(id);
    const [header, ...rows] = csv.text.trim().split(/\r?\n/).map((line) => line.split(","));
    assert.deepEqual(rows.map((row) => Number(row[header.indexOf("observed")])), tables["curve-L"].observed);
    await user.assertAccessible();
  },

  async "forecasts next week's aftershocks from a bare catalogue and a horizon"({ user }) {
    await user.follow("Home");
    await user.choose("Choose files", "ridgecrest.csv");
    await user.press("Save dataset");
    await user.follow("How many aftershocks are still to come?");
    await user.enter({ "Forecast horizon": "7" });
    await user.press("Run");
    assert.match(await user.headline(), /expect about \d+ shocks .* in the next 7 days: a statistical forecast/);
    await user.see("Events expected in 7 days");
  },

  async "says that hickories and maples keep apart, with no column named"({ user }) {
    await user.follow("Home");
    await user.choose("Choose files", "lansing.csv");
    await user.press("Save dataset");
    await user.follow("Do kinds keep together or apart?");
    await user.press("Run");
    assert.match(await user.headline(), /^“maple” and “hickory” keep apart/);
  },

  async "loads its first page in under 150 kB gzipped"({ server, newVisitor }) {
    const visitor = await newVisitor(), sizes = [];
    await visitor.useLink(server.signInLink("admin"));
    await visitor.see("What would you like to know?");
    // Routing turns the browser's cache off.
    await visitor.page.route("**", (route) => route.continue());
    visitor.page.on("requestfinished", (request) => sizes.push(request.sizes()));
    await visitor.page.reload();
    await visitor.see("What would you like to know?");
    const total = (await Promise.all(sizes)).reduce((sum, { responseBodySize }) => sum + responseBodySize, 0);
    await visitor.context.close();
    assert.ok(total > 50_000 && total < 150_000, `${total} bytes`);
  },
};
