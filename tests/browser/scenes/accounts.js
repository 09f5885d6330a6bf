import assert from "node:assert/strict";

async function readSecret(user) {
  const secret = await user.page.getByRole("dialog").locator("pre").innerText();
  await user.press("Close");
  return secret;
}

export const accounts = {
  async "lets an admin add a user, replace their token and disable them"({ user, server, newVisitor }) {
    await user.follow("Users");
    await user.enter({ Name: "noor" });
    await user.press("Add user");
    const first = await readSecret(user), row = user.page.getByRole("listitem", { name: "noor" });
    await user.press("New token", row);
    await user.press("New token", user.page.getByRole("dialog"));
    const second = await readSecret(user), noor = await newVisitor();

    await noor.open("jobs");
    await noor.enter({ "Your token": first });
    await noor.press("Sign in");
    await noor.page.locator("[aria-invalid=true]").waitFor();
    await noor.assertAccessible();
    await noor.enter({ "Your token": second });
    await noor.press("Sign in");
    await noor.see("Only mine");
    assert.equal(await noor.page.getByRole("link", { name: "Users" }).count(), 0);

    await user.press("Disable", row);
    await noor.see("Sign in to Stipple");
    assert.equal((await server.client(second).get("/api/me")).status, 401);
    noor.excuse(/status of 401/);
    assert.deepEqual(noor.errors, []);
    await noor.context.close();
  },

  async "hides what is marked private, and offers others no way to change the rest"({ user, server, newVisitor }) {
    await user.open("import");
    await user.choose("Choose files", "cells.csv");
    await user.enter({ Name: "Unpublished" });
    await user.page.getByLabel(/^Private/).check();
    await user.press("Save dataset");
    const dataset = await user.idOf("datasets");
    await user.openForm("graph", dataset);
    await user.press("Run");
    await user.headline();
    const job = await user.idOf("jobs"), sam = await newVisitor();
    await user.press("Share with the lab");
    await user.see(/stays private/);

    server.addUser("sam");
    await sam.useLink(server.signInLink("sam"));
    await sam.open(`jobs/${job}`);
    await sam.see("There is nothing here");

    await user.open(`datasets/${dataset}/edit`);
    await user.page.getByLabel(/^Private/).uncheck();
    await user.press("Save changes");
    await user.see("Start here");
    await sam.page.reload();
    await sam.headline();
    assert.equal(await sam.page.getByRole("button", { name: /Delete|Make private/ }).count(), 0);

    await sam.follow("Account of sam");
    await sam.press("Sign out");
    await sam.see("Sign in to Stipple");
    sam.excuse(/status of 404/);
    assert.deepEqual(sam.errors, []);
    await sam.context.close();
  },
};
