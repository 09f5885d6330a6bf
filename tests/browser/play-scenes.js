import assert from "node:assert/strict";
import { after, afterEach, before, it } from "node:test";
import { startServer } from "../support/server.js";
import { launchChromium } from "./chromium.js";
import { Visitor } from "./visitor.js";

/** Plays the scenes in turn. Starting a browser and a server costs more than most scenes do, so they share one of each. With SCENE set, only those whose titles hold its words are played. */
export function playScenes(scenes) {
  let server, browser, user, api;

  before(async () => {
    server = await startServer({ flags: ["--max-running-jobs", "1"] });
    browser = await launchChromium();
    user = await Visitor.arrive(browser, server);
    api = server.addUser("script", { admin: true });
    await user.useLink(server.link);
  });

  after(async () => {
    await browser?.close();
    await server?.close();
  });

  // A scene that fails must not leave a job in the way of the next.
  afterEach(async () => {
    for (const state of ["queued", "running"]) {
      for (const { id } of (await api.get(`/api/jobs?state=${state}`)).body.items) {
        await api.post(`/api/jobs/${id}/cancel`);
      }
    }
  });

  for (const [title, play] of Object.entries(scenes)) {
    if (!title.includes(Deno.env.get("SCENE") ?? "")) continue;
    it(title, async () => {
      user.errors.length = user.excuses.length = 0;
      await play({ user, api, server, newVisitor: () => Visitor.arrive(browser, server) });
      assert.deepEqual(user.errors, []);
    });
  }
}
