import { distancesTo, uniformPoints, UNIT_SQUARE } from "../data.ts";
import { type BenchRow, checkAgreement, fasterThan, jobTime, rTime } from "../row.ts";

const POINTS = 1000, SIMULATIONS = 999;

// Each peer gives the observed curve, then the mean of the simulations.
const SET_UP = `points <- read.csv(files[1])
  band_of <- function(estimator, correction, greatest) {
    band <- envelope(ppp(points$x, points$y), estimator, correction = correction, r = greatest * (0:128) / 128,
                     nsim = ${SIMULATIONS}, fix.n = TRUE, use.theory = FALSE, verbose = FALSE)
    c(band$obs[-1], band$mmean[-1])
  }
  heights <- function(coordinates) rev(fastcluster::hclust.vector(coordinates, method = "single")$height)`;

const TREES = `c(heights(as.matrix(points)),
  rowMeans(replicate(${SIMULATIONS}, heights(matrix(runif(2 * nrow(points)), ncol = 2)))))`;

function envelope(statistic: string, settings: object, peer: string, script: string, bound: number): BenchRow {
  return {
    job: `Envelope of ${statistic}, 1,000 points, ${SIMULATIONS} simulations`,
    async measure() {
      const data = uniformPoints(POINTS);
      const params = { window: UNIT_SQUARE, statistics: [statistic], simulations: SIMULATIONS, ...settings };
      const ours = await jobTime({ analysis: "classify", data, params }), theirs = await rTime(SET_UP, script, data);
      const { k, observed, mean } = ours.value.tables[`curve-${statistic}`] as Record<string, number[]>;
      // The peer has an AG-curve at every rank.
      const from = (start: number) => observed.map((_, i) => theirs.value[start + (k ? k[i] - 1 : i)]);
      checkAgreement("The observed curve", observed, from(0), 1e-9);
      checkAgreement("The mean of the simulations", mean, from(theirs.value.length / 2), 0.04);
      return fasterThan(peer, theirs.seconds, ours.seconds, bound);
    },
  };
}

export const rows: BenchRow[] = [
  envelope("K", { r: distancesTo(0.25) }, "spatstat `envelope(Kest)`", `band_of(Kest, "isotropic", 0.25)`, 4),
  envelope("G", { r: distancesTo(0.05) }, "spatstat `envelope(Gest)`", `band_of(Gest, "none", 0.05)`, 10),
  envelope("ag", {}, "fastcluster `hclust.vector`", TREES, 15),
];
