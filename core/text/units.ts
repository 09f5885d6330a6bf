/** The unit of a length raised to a power: "µm²", "km⁻²". */
export function unitPower(unit: string | undefined, power: number): string | undefined {
  if (!unit || power === 1) return unit;
  return unit + [...String(power)].map((sign) => sign === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)]).join("");
}
