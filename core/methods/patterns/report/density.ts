import { EARTH_RADIUS, RADIANS, unproject } from "../../../data/space/projection.ts";
import type { Pattern } from "../../../data/types.ts";
import { createWindow } from "../../../geometry/window.ts";
import type { BandwidthChoice } from "../../../intensity/bandwidth.ts";
import { mappedPoints, rasterFigure } from "../../../intensity/intensity-map.ts";
import type { KernelSmoother } from "../../../intensity/kernel-density.ts";
import { REFERENCES } from "../../../results/references.ts";
import { tableOfRows } from "../../../results/result.ts";
import { joinSections, type Report, type Section, tableSection } from "../../../results/section.ts";
import { formatNumber, formatQuantity, plural } from "../../../text/format.ts";
import { patternValues } from "./pattern-values.ts";

interface Places {
  given: number[][];
  /** In the pattern's own plane, which differs where degrees were projected. */
  places: number[][];
  intensities: number[];
}

function placesSection({ window }: Pattern, { given, places, intensities }: Places): Section {
  const region = createWindow(window), isInside = places.map((place) => region.contains(place, 0));
  const outside = isInside.filter((inside) => !inside).length;
  const [x, y] = [0, 1].map((axis) => given.map((place) => place[axis]));
  return {
    ...tableSection("at", { title: "Intensity at the given places" }, {
      x,
      y,
      intensity: intensities.map((value, i) => isInside[i] ? value : null),
    }),
    warnings: outside > 0 ? [`The intensity is unknown at ${plural(outside, "given place")} outside the window.`] : [],
  };
}

function choiceSection({ bandwidth, limit, profile }: BandwidthChoice, unit?: string): Section {
  const on = { table: "bandwidths", x: "bandwidth", y: "logLikelihood" };
  return {
    ...tableSection("bandwidths", { title: "The bandwidths that were tried" }, tableOfRows(profile), {
      kind: "chart",
      name: "bandwidths",
      title: "Choice of the bandwidth",
      caption:
        "How well each point is predicted from all the others. At zero, an even density does as well as the map.",
      x: { label: "Bandwidth", unit, log: true },
      y: { label: "Leave-one-out log-likelihood" },
      layers: [
        { mark: "line", ...on, label: "Tried", role: "observed" },
        { mark: "rule", x: bandwidth, label: "Chosen", role: "fitted" },
      ],
    }),
    warnings: limit === "narrowest"
      ? [
        "The bandwidth is the narrowest that the map can show: the points lie in tight groups. Set a wider one to see the broad picture.",
      ]
      : [],
  };
}

/** In the file's own terms, and about as exactly as the map's cells allow. */
function placeName({ projectionCentre }: Pattern, x: number, y: number, cell: number): string {
  const within = (value: number, step: number) =>
    formatNumber(value, Math.max(1, Math.min(12, Math.ceil(Math.log10(Math.abs(value) / step)))));
  if (!projectionCentre) return `x = ${within(x, cell)}, y = ${within(y, cell)}`;
  const [longitude, latitude] = unproject(projectionCentre, x, y).map((degrees) =>
    within(degrees, cell / EARTH_RADIUS / RADIANS)
  );
  return `longitude ${longitude}, latitude ${latitude}`;
}

export function densityReport(
  pattern: Pattern,
  { grid, coverage, bandwidth }: KernelSmoother,
  values: Float64Array,
  { choice, at }: { choice?: BandwidthChoice; at?: Places },
): Report {
  const { unit } = pattern, { points, intensity } = patternValues(pattern), mean = intensity.value as number;
  // A sliver of a cell says little, unless the window has nothing else.
  const fullest = coverage.reduce((most, share) => Math.max(most, share));
  const top = values.reduce(
    (best, value, cell) => coverage[cell] >= fullest / 2 && !(value <= values[best]) ? cell : best,
    -1,
  );
  const x = grid.x + (top % grid.columns + 0.5) * grid.cellWidth,
    y = grid.y + (Math.floor(top / grid.columns) + 0.5) * grid.cellHeight;
  const place = placeName(pattern, x, y, grid.cellWidth);
  const isEven = choice && Math.max(...choice.profile.map(({ logLikelihood }) => logLikelihood)) < 2;
  const smoothed = `Smoothed over ${formatQuantity(bandwidth, unit)}`, ratio = formatNumber(values[top] / mean, 2);
  const section: Section = {
    findings: ["The map describes, and does not test: chance and clusters make peaks too."],
    values: {
      bandwidth: {
        title: "Bandwidth",
        unit,
        value: bandwidth,
        key: true,
        note: "The standard deviation of the Gaussian over which each point is spread.",
      },
      peakIntensity: {
        title: "Greatest intensity",
        unit: intensity.unit,
        value: values[top],
        key: true,
        note: `The map's highest value, near ${place}.`,
      },
      intensity,
      points,
    },
    warnings: bandwidth < grid.cellWidth
      ? [`The map's cells, ${formatQuantity(grid.cellWidth, unit)} wide, blur it more than this bandwidth does.`]
      : [],
    nextSteps: [{ title: "Is there a trend?", analysis: "fit-trend" }, {
      title: "Is my pattern random?",
      analysis: "classify",
    }],
    methods: [
      `The intensity of ${plural(pattern.count, "point")} was estimated with a Gaussian kernel of standard deviation ` +
      `${formatQuantity(bandwidth, unit)}${choice ? ", chosen by leave-one-out likelihood" : ""}, each point's ` +
      "kernel divided by its share inside the window (after Diggle 1985).",
    ],
    references: [REFERENCES.diggleKernel],
  };
  const map = rasterFigure(pattern, { grid, values }, {
    name: "density",
    title: "Density",
    rank: "lead",
    caption: "The colour is the intensity: the number of points in each unit of area, smoothed over the bandwidth.",
  });
  return {
    headline: isEven
      ? `About evenly dense: no map predicts the points clearly better than a flat one. ${smoothed}, the peak is ${ratio} times the mean.`
      : `${smoothed}, the points are densest near ${place}, at ${ratio} times their mean density.`,
    ...joinSections(
      section,
      map,
      at && placesSection(pattern, at),
      choice && choiceSection(choice, unit),
      mappedPoints(pattern),
    ),
  };
}
