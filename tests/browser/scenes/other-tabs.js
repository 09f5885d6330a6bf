import assert from "node:assert/strict";
import { plotFile } from "../../server/plots.js";
import { finish } from "./keeping.js";

/** What a page must follow when it happens somewhere else. */
export const otherTabs = {
  async "saves only what was edited, and reports a conflict"({ user, api }) {
    const { id } = await api.upload(plotFile()), path = `/api/datasets/${id}`, options = { window: [0, 1, 0, 1] };
    await user.open(`datasets/${id}/edit`);
    await user.enter({ Name: "Mine" });
    await api.patch(path, { private: true, options, name: "Theirs" });
    await user.press("Save changes");
    await user.see("Someone changed its name while you were editing");
    assert.equal((await api.get(path)).body.name, "Theirs");
    await user.press("Save changes");
    await user.see("Start here");
    assert.partialDeepStrictEqual((await api.get(path)).body, { name: "Mine", private: true, options });
    user.excuse(/status of 409/);
  },

  async "follows changes of privacy, role and user"({ user, api, server, newVisitor }) {
    const dataset = await api.upload(plotFile("unpublished.csv")),
      job = await finish(api, { dataset: dataset.id }),
      kim = await newVisitor();
    const setPrivate = (path, isPrivate) => api.expect(200, "PATCH", path, { private: isPrivate });
    for (const name of ["kim", "lee"]) server.addUser(name);
    await kim.useLink(server.signInLink("kim"));
    const hidings = [["jobs", `/api/jobs/${job}`], ["jobs", `/api/datasets/${dataset.id}`], [
      "datasets",
      `/api/datasets/${dataset.id}`,
    ], [`jobs/${job}`, `/api/jobs/${job}`]];
    for (const [page, path] of hidings) {
      await kim.open(page);
      await kim.see("unpublished.csv");
      await setPrivate(path, true);
      await kim.miss("unpublished.csv");
      await setPrivate(path, false);
    }
    await kim.open("jobs");
    await api.patch("/api/users/kim", { admin: true });
    await kim.page.getByRole("link", { name: "Users" }).waitFor();

    await kim.openForm("graph", "cells");
    const tab = await kim.context.newPage();
    await tab.goto(server.signInLink("lee"));
    await kim.see("This browser is signed in as kim", tab);
    await kim.press("Sign in as lee", tab);
    await kim.see("Another tab signed in as lee, in place of kim");
    await tab.close();

    await user.follow("Users");
    await user.page.getByRole("listitem", { name: "lee" }).getByRole("button", { name: "Disable" }).dblclick({
      delay: 200,
    });
    await kim.open("jobs");
    await kim.see("an admin disabled your account");
    assert.equal((await api.get("/api/users?search=lee")).body.items[0].disabled, true);
    await kim.context.close();
  },

  async "keeps a form's last edit for Back, forgets an outage, and offers no deleted example"({ user, api }) {
    const { page } = user;
    await user.openForm("graph", "cells");
    await user.field("Keep the result private").evaluate(async (box) => {
      box.click();
      await new Promise(requestAnimationFrame);
      location.hash = "#/";
    });
    const example = page.locator("a.example[href*='dataset=redwood']").first();
    await example.waitFor();
    await api.expect(204, "DELETE", "/api/datasets/redwood");
    await example.waitFor({ state: "detached" });
    await page.goBack();
    assert.ok(await user.field("Keep the result private").isChecked());

    await user.context.setOffline(true);
    await user.press("Run");
    await user.see("The server cannot be reached");
    await user.context.setOffline(false);
    await user.miss("The server cannot be reached");
    user.excuse(/net::ERR_/);
  },
};
