import type { Series } from "../../../../data/types.ts";
import type { CataloguePlan, FittedCatalogue } from "../../fit/etas/fit-catalogue.ts";
import type { Completeness } from "../../fit/etas/magnitudes.ts";
import type { TimeLabels } from "../moments.ts";

/** A catalogue to be fitted, with what its report needs to know of the file. */
export interface EtasPlan extends CataloguePlan, TimeLabels {
  name: string;
  series: Series;
  /** The place in `series` of each of the catalogue's events. */
  rows: Int32Array;
  /** All that are known in the fitted intervals, below the threshold too. */
  observedMagnitudes: Float64Array;
  completeness: Completeness;
  belowThreshold: number;
  /** Of times so coarsely rounded that they must be spread before the fit. */
  coarseStep?: number;
  periodEstimated: boolean;
  warnings: string[];
}

export interface EtasStudy extends FittedCatalogue {
  plan: EtasPlan;
}
