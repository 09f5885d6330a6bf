import { Random } from "../../../core/numeric/random.ts";
import type { AnalysisRequest } from "../../../core/run.ts";
import { tableFile } from "../../validation/notebook.ts";
import { distancesTo, UNIT_SQUARE } from "../data.ts";
import { type BenchRow, checkAgreement, costBeside, fasterThan, jobTime, peerTime, tenTimes } from "../row.ts";

const SIMULATIONS = 99;

const spaceTime: BenchRow = {
  job: `\`space-time\` on 100,000 events, ${SIMULATIONS} permutations`,
  async measure() {
    const random = new Random(1, "events"), column = () => new Float64Array(1e5).map(() => random.uniform());
    const data = tableFile({ x: column(), y: column(), time: column() }),
      shared = { window: UNIT_SQUARE, simulations: SIMULATIONS };
    const { seconds, value } = await jobTime({ analysis: "space-time", data, params: shared });
    const params = {
      ...shared,
      statistics: ["K"],
      r: distancesTo((value.params.r as number[]).at(-1)!),
      explain: false,
    };
    return costBeside("An envelope of K", (await jobTime({ analysis: "classify", data, params })).seconds, seconds, 2);
  },
};

/** Four fifths of the points lie in clusters of 40, at the same density whatever their number. */
function clustering(count: number): AnalysisRequest {
  const random = new Random(1, "clusters"), side = 5 * Math.sqrt(count);
  function column(): Float64Array {
    let centre = 0;
    return new Float64Array(count).map((_, i) => {
      if (i % 50 === 0 || i % 50 >= 40) centre = side * random.uniform();
      return centre + random.normal();
    });
  }
  return {
    analysis: "find-clusters",
    data: tableFile({ x: column(), y: column() }),
    params: { distance: 1, minPoints: 5, simulations: 0 },
  };
}

const SKLEARN = `
import sys, time, numpy
from sklearn.cluster import DBSCAN
points = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
began = time.process_time()
labels = DBSCAN(eps=1, min_samples=5).fit(points).labels_
print(time.process_time() - began, labels.max() + 1, (labels < 0).sum())`;

const besideSklearn: BenchRow = {
  job: "`find-clusters` on a million points",
  async measure() {
    const request = clustering(1e6), { seconds, value: { summary } } = await jobTime(request);
    const theirs = await peerTime(["/usr/bin/python3", "-c", SKLEARN], request.data!);
    checkAgreement(
      "The count of clusters, or of points in none,",
      [summary.clusters, summary.unclustered] as number[],
      theirs.value,
      0,
    );
    return fasterThan("scikit-learn `DBSCAN`", theirs.seconds, seconds, 2);
  },
};

export const rows: BenchRow[] = [spaceTime, besideSklearn, {
  job: "The same, beside 100,000",
  measure: () => tenTimes(clustering, 1e6, { max: 12, megabytes: 1000 }),
}];
