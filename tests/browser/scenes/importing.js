import assert from "node:assert/strict";

export async function startImport(user, ...files) {
  await user.open("import");
  await user.choose("Choose files", ...files);
}

export async function save(user, api) {
  await user.press("Save dataset");
  return (await api.get(`/api/datasets/${await user.idOf("datasets")}`)).body;
}

export const importing = {
  async "shows what it detected, and saves the columns, filter and window that were chosen"({ user, api }) {
    const text = "Art;Ost;Nord;Höhe\nEiche;1,5;2;9\nBuche;3;4,5;7\nEiche;5;1;8\nEiche;2;6;3\n";
    await startImport(user, { name: "wald.csv", text });
    await user.see(/Semicolon-separated.*4 rows and 4 columns/);
    await user.page.getByRole("alert").filter({ hasText: /not clear which/ }).waitFor();
    await user.enter({ "x or longitude": "Ost", "y or latitude": "Nord" });
    await user.see("4 points");
    await user.press("Add a condition");
    await user.enter({ "Condition 1: column": "Art", "Condition 1: value": "Eiche" });
    await user.see("3 points");
    await user.field("Disc").check();
    await user.see("The points have x from 1.5 to 5 and y from 1 to 6.");
    await user.press("Save dataset");
    await user.see("Part of this is still empty.");
    await user.assertAccessible();
    await user.enter({ "Centre x": 3, "Centre y": 3, "Radius": 4 });
    assert.deepEqual((await save(user, api)).options, {
      columns: { x: "Ost", y: "Nord" },
      filter: [{ column: "Art", equals: "Eiche" }],
      window: { centre: [3, 3], radius: 4 },
    });
  },

  async "takes a window that is uploaded, drawn or estimated, and flags the last on the result"({ user, api }) {
    await startImport(user, "polygon-pattern.csv");
    await user.field("Polygon").check();
    await user.choose("Upload an outline", "polygon-pattern.geojson");
    await user.miss(/window was estimated/);
    const { id, options } = await save(user, api);
    assert.match(JSON.stringify(options.window), /Polygon/);

    await user.follow("Edit");
    await user.press("Draw on the map");
    const map = user.page.getByRole("dialog").getByRole("application");
    await map.locator("canvas").waitFor();
    const { width, height } = await map.boundingBox();
    for (const [x, y] of [[0.3, 0.2], [0.8, 0.2], [0.5, 0.7]]) {
      await map.click({ position: { x: x * width, y: y * height } });
    }
    await user.press("Use this window");
    await user.see("A polygon with 3 corners.");
    await user.page.getByRole("alert").filter({ hasText: /outside the window/ }).waitFor();

    await user.field("Convex hull").check();
    await user.press("Save changes");
    await user.see("Start here");
    await user.openForm("curve", id, { simulations: 0 });
    await user.press("Run");
    await user.headline();
    assert.match(await user.page.getByRole("list", { name: "Warnings" }).innerText(), /estimated.*convex hull/);
  },

  async "unfolds the option that settles an ambiguous file"({ user, api }) {
    await startImport(user, "formats/ambiguous-dates.csv");
    await user.page.locator("[aria-invalid=true]").and(user.field("Date order")).selectOption("day-first");
    await user.see(/^\d+ events$/);
    assert.deepEqual((await save(user, api)).options, { dateOrder: "day-first" });
  },

  async "names the line of a malformed number, and stores nothing"({ user, api }) {
    await startImport(user, "formats/typo.csv");
    await user.see(/[Ll]ine 4.*O\.6|O\.6.*line 4/);
    const refusal = user.page.waitForResponse(/\/api\/uploads\/\w+\/dataset/);
    await user.press("Save dataset");
    assert.equal((await refusal).ok(), false);
    assert.equal((await api.get("/api/datasets?search=typo")).body.total, 0);
    await user.press("Discard");
    user.excuse(/status of 4\d\d/);
  },

  async "shows markup in a file as text"({ user }) {
    const markup = "<img src=x onerror=alert(1)>";
    await startImport(user, { name: `${markup}.csv`, text: `x,y,${markup}\n1,2,${markup}\n3,1,b\n2,5,c\n` });
    assert.deepEqual((await user.rowsOf("First rows"))[0], ["1", "2", markup]);
    await user.press("Save dataset");
    await user.page.getByRole("heading", { name: `${markup}.csv`, exact: true }).waitFor();
    assert.equal(await user.page.locator("main img").count(), 0);
  },
};
