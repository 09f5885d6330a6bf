import type { TypePair } from "../../../curves/summary-function.ts";
import { outlineTable } from "../../../data/outline-table.ts";
import { patternMap } from "../../../data/pattern-map.ts";
import type { TypedPattern } from "../../../data/types.ts";
import { ringsAbove } from "../../../geometry/contours.ts";
import type { MapLayer } from "../../../results/plot.ts";
import { joinSections, type Section } from "../../../results/section.ts";
import { formatNumber, formatPValue, formatQuantity, listWords, plural } from "../../../text/format.ts";
import { quoteName } from "../../../text/quote.ts";
import type { ShareMap } from "../fit/share-map.ts";

export async function shareSection(pattern: TypedPattern, pair: TypePair, map: ShareMap): Promise<Section> {
  const { share: { grid, values }, departures, overall, bandwidth, pValue } = map, { unit } = pattern;
  const from = quoteName(pattern.typeNames[pair.from]), to = quoteName(pattern.typeNames[pair.to]);
  const sides = await Promise.all(([["higher", 1], ["lower", -1]] as const).map(async ([word, sign]) => ({
    word,
    rings: await ringsAbove({ ...departures, values: departures.values.map((departure) => sign * departure) }, 1),
  })));
  const outlined = sides.filter(({ rings }) => rings.length > 0), percent = `${formatNumber(100 * overall, 2)}%`;
  const layers: MapLayer[] = [
    { mark: "raster", table: "share", grid, value: { column: "share", label: `Share of ${from}` }, centre: overall },
    ...outlined.map(({ word }): MapLayer => (
      {
        mark: "paths",
        table: `share-${word}`,
        x: "x",
        y: "y",
        path: "outline",
        closed: true,
        label: `Share ${word} than by chance`,
      }
    )),
  ];
  const caption =
    `The share of ${from} among nearby points of the two types; overall it is ${percent}. Inside an outline it ` +
    "is beyond what shuffled labels give anywhere on the map.";
  return joinSections(
    {
      findings: [
        outlined.length > 0
          ? `The share of ${from}, ${percent} overall, is ${listWords(outlined.map(({ word }) => word), "or")} in ` +
            `the outlined areas than if types were dealt at random (${formatPValue(pValue)}).`
          : `Nowhere is the share of ${from}, ${percent} overall, beyond what types dealt at random give ` +
            `(${formatPValue(pValue)}).`,
      ],
      values: {
        share: { title: `Share of ${from}`, value: overall, note: "Among the points of the two types." },
        sharePValue: {
          title: "p-value of the share's map",
          value: pValue,
          note: "Against shuffled labels, whichever question was asked.",
        },
        shareBandwidth: { title: "Bandwidth of that map", value: bandwidth, unit },
      },
      tables: {
        share: {
          title: `The share of ${from}`,
          grid,
          columns: { share: values.map((share) => Number(share.toFixed(5))) },
        },
      },
      plots: [{ ...patternMap(pattern, `Where ${from} is commoner, against ${to}`), name: "share", caption, layers }],
      methods: [
        "The share was mapped as a ratio of Gaussian kernel estimates (bandwidth " +
        `${formatQuantity(bandwidth, unit)}), with a studentised global envelope from ` +
        `${plural(map.simulations, "permutation")} of the two labels.`,
      ],
    },
    ...outlined.map(({ word, rings }) => ({
      tables: {
        [`share-${word}`]: {
          title: `Where the share is ${word} than by chance`,
          ...outlineTable(pattern, rings, "outline"),
        },
      },
    })),
  );
}
