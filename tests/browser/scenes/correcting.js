import assert from "node:assert/strict";
import { save, startImport } from "./importing.js";

const good = (name) => ({ name, text: "x,y\n1,1\n2,5\n4,3\n" });
const bad = (name) => ({ name, text: "x,y\n1,1\n2,O.5\n4,3\n3,3\n" });

function drop({ page }, file) {
  return page.evaluate(({ name, text }) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
  }, file);
}

export const correcting = {
  async "keeps every setting for a corrected file, and says when one has changed on the disk"({ user, api }) {
    const path = await Deno.makeTempFile({ suffix: ".csv" });
    await Deno.writeTextFile(path, bad().text);
    await user.open("import");
    await user.field("Choose files").setInputFiles(path);
    await user.enterRectangle([0, 5, 0, 5]);
    await user.enter({ "Name": "Plot A", "Unit of length": "m" });
    await user.page.getByLabel(/^Private/).check();
    await Deno.writeTextFile(path, good().text);
    await Deno.utime(path, new Date(), new Date(Date.now() + 5000));
    await user.press("Save dataset");
    await user.see(/has changed on your disk/);
    await user.field("Choose another file").setInputFiles(path);
    await user.see("3 points");
    const { name, options, private: isPrivate } = await save(user, api);
    assert.deepEqual([name, options, isPrivate], ["Plot A", { window: [0, 5, 0, 5], lengthUnit: "m" }, true]);
    await Deno.remove(path);
  },

  async "goes on with the rest, in private, after a corrected second file is dropped in"({ user, api }) {
    await startImport(user, good("four-1.csv"), bad("four-2.csv"), good("four-3.csv"), good("four-4.csv"));
    await user.page.getByLabel(/^Private/).check();
    await user.press("Save 4 datasets");
    await user.see("File 2 of 4.");
    await drop(user, good("four-2-mended.csv"));
    await user.see("has taken the place of four-2.csv");
    await user.press("Save 3 datasets");
    await user.see("4 selected");
    const { items } = (await api.get("/api/datasets?search=four-")).body;
    assert.deepEqual(
      items.map((one) => `${one.name} ${one.private}`).sort(),
      ["1", "2-mended", "3", "4"].map((end) => `four-${end}.csv true`),
    );
    user.excuse(/status of 4\d\d/);
  },

  async "takes a dropped outline for the window, and lists the points outside it"({ user, api }) {
    await startImport(user, { name: "nests.csv", text: "lon,lat\n11,51\n16.02,52\n12,55\n13,49.98\n" });
    await user.see("4 points");
    const coordinates = [[[10, 50], [16, 50], [16, 56], [10, 56], [10, 50]]];
    await drop(user, { name: "park.geojson", text: JSON.stringify({ type: "Polygon", coordinates }) });
    await user.unfold("Outside the window: 2 rows");
    assert.deepEqual(await user.rowsOf("Outside the window"), [["3", "16.02", "52"], ["5", "13", "49.98"]]);
    await user.press("Outside the window: Leave them out");
    await user.see(/^2 points$/);
    assert.match(JSON.stringify((await save(user, api)).options), /Polygon.*"outside":"drop"/);
  },

  async "takes points with their outline and a map together, and leads to a form that has them all"({ user, api }) {
    await startImport(user, good("stems.csv"), { name: "outline.csv", text: "x,y\n0,0\n6,0\n6,6\n0,7\n" });
    await user.press("Use it as the window");
    await user.see("A polygon with 4 corners.");
    await drop(user, { name: "wet.asc", text: "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 8\n1 2\n" });
    await user.press("Save 2 datasets");
    await user.see("Under the points lies wet.asc.");
    await drop(user, { name: "border.csv", text: "x,y\n0,0\n3,0\n3,6\n0,6\n" });
    await user.see("Outside the window: 1 row");
    assert.equal((await api.get("/api/datasets?search=outline.csv")).body.total, 0);
  },

  async "sends a file once, and still has it and its settings after leaving and after a reload"({ user, api }) {
    const sent = [], note = (request) => /\/api\/uploads\?/.test(request.url()) && sent.push(request.url());
    user.page.on("request", note);
    await startImport(user, good("once.csv"));
    await user.enterRectangle([0, 9, 0, 9]);
    await user.miss(/window was estimated/);
    await user.follow("Datasets");
    await user.see("once.csv was sent, but not yet saved.");
    await user.press("Go on importing");
    await user.see("3 points");
    await user.page.reload();
    assert.deepEqual([(await save(user, api)).options, sent.length], [{ window: [0, 9, 0, 9] }, 1]);
    user.page.off("request", note);
  },

  async "says why a catalogue has no timeline, switches its times off, and shows no map that is out of date"(
    { user, api },
  ) {
    await startImport(user, {
      name: "dated.csv",
      text: "x [m],y [m],time\n1,1,2020-01-01\n2,5,2020-13-45\n3,3,2020-01-03\n",
    });
    await user.enter({ "Unit of length": "km" });
    await user.see(/given as .km., but the headers say m/);
    await user.unfold("File format");
    await user.enter({ Encoding: "no-such" });
    await user.miss("3 points");
    await user.enter({ Encoding: "" });
    await user.see("3 points");
    await save(user, api);
    await user.see(/Its times cannot be read.*line 3/);
    await user.follow("Edit");
    await user.enter({ Time: "" });
    await user.miss(/Its times cannot be read/);
    user.excuse(/status of 4\d\d/);
  },

  async "calls a GeoJSON file's own polygon what it is"({ user }) {
    const feature = (type, coordinates) => ({ type: "Feature", properties: {}, geometry: { type, coordinates } });
    const features = [[1, 1], [2, 1], [2, 1.5]].map((place) => feature("Point", place)).concat(
      feature("Polygon", [[[0, 0], [3, 0], [3, 4], [0, 0]]]),
    );
    await startImport(user, { name: "plot.geojson", text: JSON.stringify({ type: "FeatureCollection", features }) });
    assert.ok(await user.field("The file's own").isChecked());
    await user.field("Bounding box").check();
    await user.see(/window was estimated/);
    await user.press("Discard");
  },
};
