import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { DataOptions, InputRole } from "../../core/data/options.ts";
import type { DataKind } from "../../core/data/types.ts";
import { listWords, plural } from "../../core/text/format.ts";
import { Pending } from "../components/states.ts";
import { OptionFields } from "../data/option-fields.ts";
import { readingProblem, useInspection } from "../data/use-inspection.ts";
import { RemoveButton } from "../form/compound-inputs.ts";
import { Field } from "../form/fields.ts";
import { Labelled } from "../form/labelled.ts";
import { type FormValues, withValue } from "../form/schema.ts";
import { h, html } from "../html.ts";
import type { DatasetDetail } from "../lib/api.ts";
import { humanise } from "../lib/words.ts";
import { DatasetLine } from "./dataset-line.ts";
import type { InputRoles } from "./input-roles.ts";
import { inputOptionsOf, type JobDraft, withInputs, withMoreInputs } from "./job-draft.ts";
import { Sources } from "./sources.ts";
import type { KnownDatasets } from "./use-known-datasets.ts";

interface OptionsProps {
  dataset: DatasetDetail;
  only?: DataKind;
  path: string;
  value: FormValues;
  onChange(value: FormValues): void;
}

/** An input is read only once its options are unfolded, for a batch may have hundreds. */
function InputOptions({ dataset: { id, name, options }, ...props }: OptionsProps): VNode {
  const [startsOpen] = useState(Object.keys(props.value).some((name) => name !== "role")),
    [wasOpened, setOpened] = useState(startsOpen);
  const { role: _, ...own } = props.value;
  const reading = useInspection(wasOpened ? id : undefined, { ...options, ...own }), inspection = reading.value;
  const found = props.only === "events" ? inspection?.events : inspection?.pattern ?? inspection?.events;
  const finding = readingProblem(reading, props.only)?.message ?? (found && `${plural(found.count, "row")} in use.`);
  return html`
    <details class="minor" open=${startsOpen} onToggle=${() => setOpened(true)}>
      <summary>Columns and filter of ${name}</summary>
      <div class="stack loose">
        ${finding && html`<p class="finding" role="status">${finding}</p>`}
        ${inspection
          ? h(OptionFields, { ...props, source: id, saved: options, inspection })
          : h(Pending, { of: reading })}
      </div>
    </details>
  `;
}

const WORDS: Record<InputRole, { title: string; one: string; help: string }> = {
  series: {
    title: "input series",
    one: "A series of events",
    help: "A series holds events, or a measured signal, that may drive these.",
  },
  map: {
    title: "maps",
    one: "A map",
    help: "A map is a raster, such as of elevation, or lines or points, which stand for the distance to them.",
  },
  dataset: {
    title: "more datasets",
    one: "A further dataset",
    help: "If each group has a file of its own, add the others here.",
  },
};

interface Props {
  roles: InputRoles;
  /** The main file's options for this run, where they hold for further datasets too. */
  shared: DataOptions;
  takesOne: boolean;
  draft: JobDraft;
  onChange(draft: JobDraft): void;
  known: KnownDatasets;
  /** The main file has a column by which a second series could be picked out of it. */
  divisible?: boolean;
}

/** The files of a job beyond its main one. */
export function InputFiles(
  { roles: { offered: roles, kinds, likeMain, inputs }, shared, takesOne, draft, onChange, known, divisible }: Props,
): VNode {
  const title = humanise(listWords(roles.map((role) => WORDS[role].title), "or")), options = inputOptionsOf(draft);
  const help = takesOne ? "The second series of events." : roles.map((role) => WORDS[role].help).join(" ");
  function row(id: string, i: number): VNode {
    const found = known.get(id), { fitting, role } = inputs[i], isMap = found?.kinds.includes("map");
    const dataset = found && role === "dataset" ? { ...found, options: { ...found.options, ...shared } } : found;
    const only = ({ series: "events", map: "pattern", dataset: likeMain } as const)[role];
    const own = { only, path: `inputOptions.${i}`, value: options[i] };
    const remove = () => onChange(withInputs(draft, draft.inputs.toSpliced(i, 1), options.toSpliced(i, 1)));
    const change = (next: FormValues) => onChange(withInputs(draft, draft.inputs, options.with(i, next)));
    return html`
      <div class="chosen" key="${i} ${id}">
        <div class="inline">
          ${h(DatasetLine, { dataset, options: options[i] })}
          ${h(RemoveButton, { what: dataset?.name ?? "this input", onClick: remove })}
        </div>
        ${fitting.length > 1 && h(Field, {
          schema: {
            title: "It serves as",
            enum: fitting,
            default: role,
            labels: Object.fromEntries(fitting.map((role) => [role, WORDS[role].one])),
          },
          path: `${own.path}.role`,
          value: options[i].role,
          onChange: (role) => change(withValue(options[i], "role", role)),
        })}
        ${dataset && !isMap && h(InputOptions, { dataset, ...own, onChange: change })}
      </div>
    `;
  }
  const add = (id: string) => onChange(withMoreInputs(draft, [id]));
  // Each series starts with an empty condition, which has to be filled in, so that neither takes the other's rows unnoticed.
  function divide(): void {
    const filter = [...known.get(draft.dataset!)?.options.filter as object[] | undefined ?? [], {
      column: null,
      equals: null,
    }];
    const divided = { ...draft, params: { filter, ...draft.params } };
    onChange(withInputs(divided, [...draft.inputs, draft.dataset!], [...options, { filter }]));
  }
  const sources = {
    draft,
    as: "input",
    kinds: roles.flatMap((role) => kinds[role]),
    multiple: !takesOne,
    gathering: roles.includes("dataset"),
  } as const;
  const isFull = takesOne && draft.inputs.length > 0;
  const control = () =>
    html`
      ${draft.inputs.map(row)}
      ${!isFull && h(Sources, { ...sources, onChoose: add })}
      ${draft.inputs.length === 0 && divisible && roles[0] === "series" && html`
        <button type="button" class="link" onClick=${divide}>Both series are in the one file</button>
      `}
    `;
  return h(Labelled, { title, help, path: "inputs", layout: "inputs" }, control);
}
