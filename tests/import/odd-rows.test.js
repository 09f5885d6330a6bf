import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertWarns } from "../support/assertions.js";
import { readEvents, readPoints } from "../support/import.js";

const assertSilent = ({ warnings }, pattern) => assert.deepEqual(warnings.filter((text) => pattern.test(text)), []);

describe("rows that read well but may mislead", () => {
  it("warns of a code for missing data among times, and among an input's values", async () => {
    assertWarns(await readEvents("time\n1\n-999\n4\n"), /-999, which was read as a time/);
    const input = "time,value\n0,1.5\n2,-9999\n5,2\n";
    assertWarns(await readEvents("time\n1\n3\n4\n", { period: [0, 5] }, [input]), /-9999, which was read as a value/);
    assertSilent(await readEvents("time\n-999\n-800\n-4\n"), /missing/);
  });

  it("warns of a subtotal among points or events, and not of a column of such words", async () => {
    const file = "site,x,y,time\nA,1,2,1\nA,3,1,2\nA Total,4,3,3\nB,2,5,4\nB,6,1,5\n";
    for (const read of [readPoints, readEvents]) assertWarns(await read(file), /1 row .*"A Total".* line 4/);
    assertSilent(await readPoints("dog,x,y\nMax,1,2\nRex,3,1\nMax,4,3\nRex,2,5\n"), /subtotal/);
  });

  it("warns of clock readings that pass midnight, and not of shuffled ones", async () => {
    assertWarns(await readEvents("time\n22:10:00\n23:50:00\n00:20:00\n01:05:00\n"), /pass midnight on line 4/);
    assertSilent(await readEvents("time\n22:10:00\n03:50:00\n14:20:00\n09:05:00\n"), /midnight/);
  });

  it("warns of milliseconds in a column of their own", async () => {
    const file = "date,time,msec\n2020-01-01,10:00:00,250\n2020-01-01,10:00:02,750\n";
    assertWarns(await readEvents(file), /"msec" was not added/);
  });
});
