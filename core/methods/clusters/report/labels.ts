import type { Label } from "../../../results/result.ts";
import { capitalise } from "../../../text/format.ts";
import { kernelFamilies } from "../model/kernels.ts";
import { clusterProcesses } from "../model/processes.ts";

const POWERS: Record<string, number> = Object.assign(
  { lambda: -2, mu: -2, mu1: -2, mu2: -2 },
  ...kernelFamilies.map(({ powers }) => powers),
);

/** The unit of a length raised to a power, where lengths have one. */
export function unitOf(power: number | undefined, unit?: string): string | undefined {
  if (!unit || !power) return undefined;
  return `${power < 0 ? "per " : ""}${unit}${Math.abs(power) === 2 ? "²" : ""}`;
}

function derivedLabel(name: string, unit?: string): Label | undefined {
  const kind = name.endsWith("1") ? "tight " : name.endsWith("2") ? "wide " : "";
  const clusters = kind ? `${capitalise(kind)}clusters` : "Clusters";
  const radius = (title: string, share: string) => ({
    title: kind ? `${title} of a ${kind}cluster` : title,
    unit,
    note: `The distance from a cluster's centre within which ${share} of its points lie.`,
  });
  const labels: Record<string, Label> = {
    clusters: { title: `${clusters} in the window`, note: "μ times the area: the mean number of centres in it." },
    medianRadius: radius("Median radius", "half"),
    outerRadius: radius("Outer radius", "95%"),
    lambda: { title: "Intensity λ", unit: unitOf(-2, unit), note: "The mean number of points in a unit of area." },
  };
  return labels[name.replace(/[12]$/, "")];
}

/** The label of one of a model's parameters, or of what `quantitiesOf` derives from them. */
export function quantityLabel(model: string, name: string, unit?: string): Label {
  const derived = derivedLabel(name, unit);
  if (derived) return derived;
  const schema = clusterProcesses.find((process) => process.name === model)!.params.shape[name];
  const { title, description } = schema.meta() ?? schema.unwrap().meta();
  return { title, unit: unitOf(POWERS[name], unit), note: description };
}

export const AIC_IS_A_GUIDE = "Palm AIC is only a guide: pairs are not independent, so it favours larger models far " +
  "too readily.";
