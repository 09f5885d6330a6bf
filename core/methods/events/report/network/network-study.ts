import type { FoundNetwork, Link, LinkSearch } from "../../fit/network/links.ts";
import type { TimeLabels } from "../moments.ts";

/** The series of a network, with what its report needs to know of them. */
export interface NetworkPlan extends LinkSearch, TimeLabels {
  /** Of each source, in the order in which tables list them. */
  names: string[];
  /** The fitted events of each. */
  counts: number[];
  warnings: string[];
}

export interface NetworkStudy extends FoundNetwork {
  plan: NetworkPlan;
}

/** Its mass with the checks' backgrounds allowed for, where it went through any. */
export function bestMass({ checkedMass, mass }: Link): number {
  return checkedMass ?? mass;
}
