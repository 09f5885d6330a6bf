import { joinSections, type Section, tableSection } from "../../../../results/section.ts";
import { type Link, stands } from "../../fit/network/links.ts";
import { bestMass, type NetworkStudy } from "./network-study.ts";

/** A graph of more links than this is a tangle, and the matrix leads instead. */
const MAX_LEGIBLE_LINKS = 60;

function linkColumns(links: Link[], names: string[]) {
  return {
    from: links.map(({ from }) => names[from]),
    to: links.map(({ to }) => names[to]),
    mass: links.map(({ mass }) => mass),
    massSe: links.map(({ massError }) => massError),
    pValue: links.map(({ pValue }) => pValue),
    adjustedPValue: links.map(({ adjustedPValue }) => adjustedPValue),
  };
}

function linksTable({ pairs, checks, plan: { names } }: NetworkStudy): Section {
  const links = pairs.filter(({ isFound }) => isFound);
  const note =
    "mass is the events that one event of from adds to to; negative for inhibition. adjustedPValue allows for " +
    `the number of pairs.${
      checks.length > 0
        ? " A link with an explainedBy is gone once that is allowed for, and checkedMass is its mass after the checks."
        : ""
    }`;
  return tableSection("links", { title: "Links found", note }, {
    ...linkColumns(links, names),
    ...checks.length > 0 && {
      explainedBy: links.map(({ explainedBy }) => explainedBy),
      checkedMass: links.map(({ checkedMass }) => checkedMass),
    },
  });
}

function matrixFigure({ pairs, plan: { names } }: NetworkStudy, isLead: boolean): Section {
  const table = "pairs", note = "Every response, found or not. Those of a series to itself are not counted as links.";
  // A response that sinks without limit would take the whole scale of colours.
  const shown = pairs.map(({ mass }) => Math.max(-1, mass));
  return tableSection(table, { title: "All pairs", note }, {
    ...linkColumns(pairs, names),
    shownMass: shown,
    link: pairs.map(stands),
  }, {
    kind: "heatmap",
    name: "matrix",
    title: "Who drives whom: the matrix",
    rank: isLead ? "lead" : undefined,
    caption:
      "A cell's mass is how many events one event of its row's series adds to its column's; below zero it holds " +
      "them back. Marked cells are the links. The diagonal is each series' response to itself.",
    table,
    x: { column: "to", label: "Driven series" },
    y: { column: "from", label: "Driving series" },
    value: { column: "shownMass", label: "Mass" },
    centre: 0,
    flag: { column: "link", label: "Link" },
  });
}

/** An order round a circle that keeps linked series near each other: depth first along the links. */
function circleOrder(count: number, links: Link[]): number[] {
  const neighbours = Array.from({ length: count }, (): number[] => []), order = new Set<number>();
  for (const { from, to } of links) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const visit = (series: number) => {
    if (order.has(series)) return;
    order.add(series);
    neighbours[series].forEach(visit);
  };
  [...neighbours.keys()].sort((a, b) => Number(neighbours[a].length === 0) - Number(neighbours[b].length === 0))
    .forEach(visit);
  return [...order];
}

function graphFigure({ outputs, plan: { names, counts } }: NetworkStudy, links: Link[], isLead: boolean): Section {
  const order = circleOrder(names.length, links),
    angles = names.map((_, series) => 2 * Math.PI * order.indexOf(series) / names.length);
  const note =
    "mu is the background rate. A small rescalingPValue means a poor fit. x and y place the series in the graph.";
  return joinSections(
    tableSection("series", { title: "Each series", note }, {
      series: names,
      events: counts,
      mu: outputs.map((fit) => fit?.mu),
      selfMass: outputs.map((fit, series) => fit?.masses[series]),
      selfPValue: outputs.map((fit, series) => fit?.pValues[series]),
      rescalingPValue: outputs.map((fit) => fit?.rescalingPValue),
      x: angles.map((angle) => Number((-Math.cos(angle)).toFixed(6))),
      y: angles.map((angle) => Number(Math.sin(angle).toFixed(6))),
    }),
    tableSection(
      "arrows",
      { title: "The graph's arrows", note: "from and to are row numbers in the table of series." },
      {
        from: links.map(({ from }) => from + 1),
        to: links.map(({ to }) => to + 1),
        mass: links.map((link) => Math.max(-1, bestMass(link))),
      },
      {
        kind: "map",
        name: "graph",
        title: "Who drives whom: the graph",
        rank: isLead ? "lead" : undefined,
        caption:
          "An arrow runs from a series to one whose events it helps to predict, given all the others. The thicker it " +
          "is, the more events it adds or holds back. Links that a check explained away are left out.",
        table: "series",
        coordinates: ["x", "y"],
        nameBy: "series",
        edges: { table: "arrows", from: "from", to: "to", weight: "mass" },
      },
    ),
  );
}

export function networkFigures(study: NetworkStudy): Section {
  const links = study.pairs.filter(stands), graphLeads = links.length > 0 && links.length <= MAX_LEGIBLE_LINKS;
  return joinSections(linksTable(study), graphFigure(study, links, graphLeads), matrixFigure(study, !graphLeads));
}
