import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { useServer } from "./test-server.js";

const bytesOf = (text) => new TextEncoder().encode(text);

describe("a file that is sent once", () => {
  const server = useServer();
  const send = async (text, name = "trees.csv") =>
    `/api/uploads/${(await server.alice.expect(201, "POST", `/api/uploads?name=${name}`, bytesOf(text))).id}`;

  it("is previewed under any options, waits on after a refusal, and is saved once", async () => {
    const { alice, bob } = server,
      path = await send("x,y\n1,1\n5,5\n7,2"),
      tooSmall = { options: { window: [0, 6, 0, 6] } };
    assert.equal((await alice.expect(200, "POST", `${path}/preview`, tooSmall)).pattern.outside.count, 1);
    assert.equal((await alice.post(`${path}/dataset`, tooSmall)).status, 400);
    const listed = await Promise.all([alice, bob].map((user) => user.expect(200, "GET", "/api/uploads")));
    assert.deepEqual(listed.map(({ items }) => items.map(({ name }) => name)), [["trees.csv"], []]);
    const replies = await Promise.all(
      [1, 2].map(() => alice.post(`${path}/dataset`, { name: "Trees", private: true })),
    );
    assert.deepEqual(replies.map(({ status }) => status).sort(), [201, 404]);
    const { items } = await alice.expect(200, "GET", "/api/datasets?limit=1000");
    const [{ fileName, rows, private: isPrivate }, ...copies] = items.filter(({ name }) => name === "Trees");
    assert.deepEqual([fileName, rows, isPrivate, copies], ["Trees.csv", 3, true, []]);
    assert.equal((await alice.expect(200, "GET", "/api/uploads")).total, 0);
  });

  it("gives a window or a period", async () => {
    const { coordinates } = await server.alice.expect(200, "POST", `${await send("x,y\n0,0\n4,0\n4,3")}/window`, {});
    assert.deepEqual(coordinates, [[[0, 0], [4, 0], [4, 3], [0, 0]]]);
    assert.deepEqual(await server.alice.expect(200, "POST", `${await send("start,end\n0,4\n6,9")}/period`, {}), [
      [0, 4],
      [6, 9],
    ]);
  });

  it("is saved as a map, which lies under the points of those who can see it", async () => {
    const { alice, bob } = server, grid = "ncols 2\nnrows 1\nxllcorner 0\nyllcorner -1\ncellsize 1\n1 2\n";
    const { id, kinds } = await alice.expect(201, "POST", `${await send(grid, "soil.asc")}/dataset`, { private: true });
    const points = await bob.upload({ name: "p.csv", bytes: bytesOf("x,y\n0.1,-0.5\n1.5,-0.2") });
    const request = [`/api/datasets/${points.id}/preview`, { options: {}, map: { id } }];
    assert.deepEqual([kinds, (await alice.expect(200, "POST", ...request)).underlay.preview.values], [["map"], [1, 2]]);
    assert.equal((await bob.post(...request)).status, 404);
  });

  it("says on its dataset why its times cannot be read", async () => {
    const path = await send("x,y,time\n1,1,2020-01-01\n2,5,2020-13-45\n3,3,2020-01-03");
    const { kinds, warnings } = await server.alice.expect(201, "POST", `${path}/dataset`, {});
    assert.deepEqual(kinds, ["pattern"]);
    assert.match(warnings[0], /^Its times cannot be read.*line 3/);
  });
});
