import assert from "node:assert/strict";
import { save, startImport } from "./importing.js";

export const collecting = {
  async "proposes merging, and shows the molecules that it leaves"({ user, api }) {
    await startImport(user, "sim-blinking.csv");
    await user.press("Merge repeated sightings");
    await user.see(/^\d+ molecules$/);
    await user.field("By my own limits").check();
    await user.enter({ "Distance (nm)": 60, "Frames": 25 });
    await user.see("198 molecules");
    await user.assertAccessible();
    assert.deepEqual((await save(user, api)).options, { merge: { distance: 60, frames: 25 } });
  },

  async "proposes counts and ids, and filters by a list"({ user, api }) {
    await startImport(user, {
      name: "cases.csv",
      text: "house id,x,y,deaths,pump\nh1,1,1,3,a\nh2,2,5,0,b\nh3,4,3,2,c\nh4,5,5,1,a\n",
    });
    await user.press("Use the counts");
    await user.see("6 points");
    await user.press("Use “house id” as an id");
    await user.press("Add a condition");
    await user.enter({ "Condition 1: column": "pump", "Condition 1: test": "noneOf" });
    await user.field("c").check();
    await user.see("4 points");
    assert.deepEqual((await save(user, api)).options, {
      columns: { count: "deaths", id: "house id" },
      filter: [{ column: "pump", noneOf: ["c"] }],
    });
  },

  async "proposes trials and gaps, and takes intervals and a time zone"({ user, api }) {
    await startImport(user, "sim-trials.csv");
    await user.press("Treat them as trials");
    await user.enter({ "Number of trials": 70 });
    await user.see(/events in 70 trials/);
    await user.press("Discard");

    await startImport(user, "sim-intervals.csv");
    await user.press("Leave the silences out of the period");
    await user.see("Not observed");
    await user.choose("Upload starts and ends", { name: "effort.csv", text: "start,end\n0,60\n60.5,95\n140,220\n" });
    await user.enter({ "Interval 3: to": 230 });
    await user.assertAccessible();
    assert.deepEqual((await save(user, api)).options, { period: [[0, 60], [60.5, 95], [140, 230]] });

    await startImport(user, "sim-local-time.csv");
    await user.see(/ends on a date leaves that day out/);
    await user.enter({ "Time zone": "America/New_York" });
    await user.see(/by the clocks of America\/New_York/);
    await user.press("Discard");
    user.excuse(/status of 4\d\d/);
  },

  async "imports a map from a run form, and lays it under the points, or says why it cannot"({ user }) {
    const grid = (x) => ({
      name: `soil-${x}.asc`,
      text: `ncols 2\nnrows 1\nxllcorner ${x}\nyllcorner -1\ncellsize 1\n1 2\n`,
    });
    await user.openForm("fit-trend", "redwood");
    for (const x of [0, 50]) {
      await user.choose("Upload and add", grid(x));
      await user.see("A map of 2 cells.");
      await user.press("Save dataset");
      await user.page.getByRole("region", { name: "The data" }).getByText(`soil-${x}.asc`).first().waitFor();
    }
    await user.see(/soil-50\.asc: The map misses the window/);
  },
};
