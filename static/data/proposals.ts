import type { VNode } from "preact";
import type { Inspection } from "../../core/data/inspection.ts";
import type { DataOptions } from "../../core/data/options.ts";
import type { DataKind } from "../../core/data/types.ts";
import { plural } from "../../core/text/format.ts";
import type { FormValues } from "../form/schema.ts";
import { html } from "../html.ts";

interface Props {
  inspection: Inspection;
  /** Those in force. */
  options: DataOptions;
  only?: DataKind;
  onChange(changes: FormValues): void;
  /** Offers a batch over a column's values, under this label. */
  batch?: { label: string; run(column: string): void };
  /** Also offers what changes no answer: types, marks and ids. */
  isThorough?: boolean;
}

/** What the file suggests, and the buttons that act on it. */
type Proposal = [text: string, actions: Record<string, (() => void) | false | undefined>];

const POOLED = {
  image: "images or samples",
  timePoint: "times",
  track: "tracks",
  unit: "units",
  condition: "conditions",
};

const ATTRIBUTES = { type: "a type", mark: "a mark", id: "an id" };

function columnProposals(
  { inspection, options, only, onChange, batch, isThorough }: Props,
): (Proposal | false | undefined)[] {
  if (Array.isArray(options.columns)) return [];
  const { proposals = {}, pooled = [], pattern, events } = inspection, named = options.columns ?? {};
  const name = (role: string, column: string | null) => () => onChange({ columns: { ...named, [role]: column } });
  const open = (role: keyof typeof proposals): string | undefined =>
    named[role] === undefined ? proposals[role]?.[0] : undefined;
  const count = open("count"), frame = named.frame ?? open("frame");
  const trial = named.trial === undefined ? pooled.find(({ role }) => role === "trial")?.column : undefined;
  const plain = { type: pattern?.typeColumn ?? events?.typeColumn, mark: pattern?.markColumn, id: undefined };
  const divide = (column: string, value: string): Proposal[1] => ({
    [`Keep only “${value}”`]: () => onChange({ filter: [...options.filter ?? [], { column, equals: value }] }),
    ...batch && { [batch.label]: () => batch.run(column) },
  });
  return [
    !!count && [`“${count}” seems to say how many each row stands for.`, {
      "Use the counts": name("count", count),
      "They are not counts": name("count", null),
    }],
    !!frame && !!pattern && !options.merge && only !== "events" &&
    [`A molecule that is seen in several frames of “${frame}” looks like a cluster.`, {
      "Merge repeated sightings": () => onChange({ merge: "auto" }),
    }],
    !!trial && !!events && only !== "pattern" &&
    [`Time may start again in each “${trial}”.`, { "Treat them as trials": name("trial", trial) }],
    ...pooled.map(({ column, role, values }): Proposal | false =>
      role in POOLED && [`“${column}” seems to tell several ${POOLED[role as keyof typeof POOLED]} apart.`, {
        ...divide(column, values[0]),
        "Treat them as types": role === "unit" && name("type", column),
      }]
    ),
    isThorough && [
      "A column may tell more of each row.",
      Object.fromEntries(
        (["type", "mark", "id"] as const).map((role) => {
          const column = plain[role] === undefined && open(role) !== events?.magnitudeColumn ? open(role) : undefined;
          return [`Use “${column}” as ${ATTRIBUTES[role]}`, column !== undefined && name(role, column)];
        }),
      ),
    ],
  ];
}

function extentProposals(
  { inspection: { pattern, events }, options, only, onChange }: Props,
): (Proposal | false | undefined)[] {
  const { strays, suitsOutline } = only !== "events" && pattern || {};
  const { proposedPeriod, lacksZone } = only !== "pattern" && events || {};
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions(), set = (changes: FormValues) => () => onChange(changes);
  return [
    strays && [`${plural(strays.count, "far point stretches", "far points stretch")} the estimated window.`, {
      [`Leave ${strays.count > 1 ? "them" : "it"} out`]: set({ filter: [...options.filter ?? [], ...strays.filter] }),
    }],
    suitsOutline &&
    ["The points fill little of their box. If the empty parts were not surveyed, they look like clustering.", {
      "Use a tight outline": set({ window: "outline" }),
    }],
    proposedPeriod &&
    [`The events stop for ${plural(proposedPeriod.length - 1, "long spell")}. Was nothing recorded then?`, {
      "Leave the silences out of the period": set({ period: proposedPeriod }),
    }],
    lacksZone && ["The times name no zone, so they are read as UTC.", {
      [`They are in ${timeZone}`]: timeZone !== "UTC" && set({ timeZone }),
      "They are in UTC": set({ timeZone: "UTC" }),
    }],
  ];
}

/** The settings that a file suggests, each at one press. */
export function Proposals(props: Props): VNode | null {
  const items = [...extentProposals(props), ...columnProposals(props)].filter((proposal) => !!proposal).flatMap(
    ([text, actions]) => {
      const buttons = Object.entries(actions).filter(([, act]) => act).map(([label, act]) =>
        html`<button type="button" class="button small" onClick=${act}>${label}</button>`
      );
      return buttons.length > 0
        ? [html`
          <li key=${text}>
            <p>${text}</p>
            <div class="row remedies">${buttons}</div>
          </li>
        `]
        : [];
    },
  );
  return items.length > 0 ? html`<ul class="proposals" aria-label="Suggestions">${items}</ul>` : null;
}
