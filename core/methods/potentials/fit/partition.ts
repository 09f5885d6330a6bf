import type { Context } from "../../../tasks/context.ts";
import { clusterIntegral } from "../model/cluster-integral.ts";
import { familyOf } from "../model/families.ts";
import type { Potential } from "../model/potential.ts";
import type { GibbsSetting } from "../model/setting.ts";
import { logPartitionByInsertion } from "./insertion.ts";
import type { PartitionEstimate, PartitionOptions } from "./partition-estimate.ts";
import { logPartitionByPath } from "./path-sampling.ts";

export type PartitionMethod = "particle insertion" | "path sampling";

/** Where N a / |V| is above these, a further point too seldom finds room. */
const MAX_PACKING = { hardCore: 2.3, soft: 5 };

/** log(Z / |V|^N). Insertion has by far the smaller error for its work, until the points are tightly packed. */
export async function logPartition(
  potential: Potential,
  setting: GibbsSetting,
  options: PartitionOptions,
  context: Context,
): Promise<PartitionEstimate & { method: PartitionMethod }> {
  const { hasHardCore, size, well } = familyOf(potential);
  // A well lowers a without making any room.
  const core = hasHardCore && well(potential.shape)
    ? { ...potential, shape: 0, length: potential.length * size(potential.shape) }
    : potential;
  const packing = setting.count * clusterIntegral(core, setting.dimension) / setting.volume;
  return packing > (hasHardCore ? MAX_PACKING.hardCore : MAX_PACKING.soft)
    ? { ...await logPartitionByPath(potential, setting, options, context), method: "path sampling" }
    : { ...await logPartitionByInsertion(potential, setting, options, context), method: "particle insertion" };
}
