import assert from "node:assert/strict";
import { Random } from "../../../core/numeric/random.ts";

/** Forty points as rows of text: uniform in the unit square, or in tight pairs. */
function rowsOfImage(name, isPaired) {
  const random = new Random(1, name), place = () => [0.99 * random.uniform(), random.uniform()];
  return Array.from({ length: 20 }, place).flatMap(([x, y]) => [[x, y], isPaired ? [x + 0.005, y] : place()]).map(
    String,
  );
}

export const groups = {
  async "runs a batch over the groups of a column, past one that is bad"({ user }) {
    const rows = ["a", "b", "c"].flatMap((name) => rowsOfImage(name, name === "b").map((row) => `${name},${row}`));
    await user.open("import");
    await user.choose("Choose files", { name: "wells.csv", text: ["image,x,y", ...rows, "d,0.5,0.5"].join("\n") });
    await user.enterRectangle([0, 1, 0, 1]);
    await user.press("Save dataset");
    await user.follow("Many groups at once");
    await user.enter({ "Group by": "image", "Simulations": 99 });
    await user.see("4 values: a, b, c, d");
    await user.assertAccessible();
    await user.press("Run");
    assert.match(await user.headline(), /d could not be analysed/);

    const title = "One row for each group", table = await user.rowsOf(title);
    assert.deepEqual(table.map(([group]) => group), ["a", "b", "c", "d"]);
    assert.equal(table[1][1], "clustered");
    const heading = user.page.getByRole("region", { name: title }).getByRole("columnheader").first();
    await heading.getByRole("button").dblclick();
    await heading.and(user.page.locator("[aria-sort=descending]")).waitFor();
    assert.deepEqual((await user.rowsOf(title)).map(([group]) => group), ["d", "c", "b", "a"]);
    assert.match((await user.download(`Download ${title} as CSV`)).text, /^b,clustered,/m);
  },

  async "gathers saved datasets into a batch of any analysis"({ user }) {
    await user.openForm("batch", "redwood", { params: { simulations: 19 } });
    await user.see("62 points");
    await user.press("Run");
    await user.see("so add the other files");
    await user.press("Add a saved dataset");
    await user.enter({ Search: "pines" });
    for (const name of [/^Japanese pines \(65/, /^Japanese pines \(204/]) {
      await user.page.getByRole("button", { name }).click();
    }
    await user.press("Done");
    await user.enter({ Analysis: "graph", Graph: "reciprocal" });
    await user.press("Run");
    await user.headline();
    const names = (await user.rowsOf("One row for each group")).map(([group]) => group);
    assert.deepEqual(names, ["Redwood seedlings", "Japanese pines (65)", "Japanese pines (204)"]);
  },

  async "compares conditions across files, named after the files"({ user, api }) {
    const names = ["control", "drug"].flatMap((name) => [1, 2, 3, 4].map((i) => `${name}_0${i}`));
    const files = names.toSpliced(2, 0, "extra-1").map((name) => ({
      name: `${name}.csv`,
      text: ["x,y", ...rowsOfImage(name, name.startsWith("drug"))].join("\n"),
    }));
    await user.follow("Analyses");
    await user.follow("Do conditions differ?");
    await user.choose("Upload files", ...files);
    await user.enterRectangle([0, 1, 0, 1]);
    await user.press("Save 9 datasets");
    await user.press("Fill these in from the names of the files");
    await user.press("Remove extra-1.csv");
    await user.press("Run");
    assert.match(await user.headline(), /^Points are more clustered in drug than in control/);
    const { params } = await api.job(await user.idOf("jobs"));
    assert.deepEqual(params.conditions, [...Array(4).fill("control"), ...Array(4).fill("drug")]);
  },

  async "keeps a filter for this run to the first file, unless it is to be shared"({ user, api }) {
    const upload = (name, filter) =>
      api.upload({ name, bytes: new TextEncoder().encode(["x,y", ...rowsOfImage(name)].join("\n")) }, { filter });
    const [first, second] = [await upload("first.csv"), await upload("second.csv", [{ column: "y", max: 0.5 }])];
    await user.open(`run/batch?dataset=${first.id}&inputs=${second.id}`);
    await user.enter({ Analysis: "graph" });
    await user.unfold("for this run");
    await user.press("Add a condition");
    await user.enter({ "Condition 1: column": "x", "Condition 1: value": 0.5 });
    await user.see(/where y ≤ 0\.5/);
    await user.field("Make the same changes to the other datasets").check();
    await user.miss(/where y ≤ 0\.5/);
    await user.field("Make the same changes to the other datasets").uncheck();
    await user.press("Run");
    const { params } = await api.result(await user.idOf("jobs"));
    assert.deepEqual([params.filter, params.inputOptions], [[{ column: "x", min: 0.5 }], [{
      filter: [{ column: "y", max: 0.5 }],
      role: "dataset",
    }]]);
  },

  async "offers a batch over pooled images, grouped by several columns"({ user, api }) {
    const rows = ["a,1", "a,2", "b,1"].flatMap((name) => rowsOfImage(name).map((row) => `${name},${row}`));
    const { id } = await api.upload({
      name: "plates.csv",
      bytes: new TextEncoder().encode(["condition,image,x,y", ...rows].join("\n")),
    });
    await user.openForm("graph", id);
    await user.press("Analyse each");
    await user.enter({ "And by column 2": "condition" });
    await user.press("Run");
    const { tables } = await api.result(await user.idOf("jobs"));
    assert.deepEqual(tables.groups.group, ["1, a", "1, b", "2, a"]);
  },
};
