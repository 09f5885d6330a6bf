import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { choicesOf, type FormSchema, joinPath, type Scalar } from "../form/schema.ts";
import { LabContext } from "../lib/lab.ts";
import type { FormProblem } from "../lib/request.ts";

// The server speaks to scripts, of options by their names. Here they become the titles of the dashboard's controls.

/** The name of the analysis that a page is about, whose settings come before others of the same names. */
export const AnalysisContext = createContext<string | undefined>(undefined);

type Settings = (name: string) => FormSchema | undefined;

/** A choice that would settle a refusal. */
export interface Remedy {
  /** Of the setting, within a job's parameters. */
  path: string;
  value: Scalar;
  title: string;
}

const VALUES = `(?:"[\\w-]+"(?:, | or )?)*"[\\w-]+"`;
const INSTRUCTION = new RegExp(`\\b([sS]et) (\\w+)(?: to (${VALUES}))?`, "g");
/** 'edge "window"', or 'duplicates may be "drop"'. */
const SETTING_WITH_VALUES = new RegExp(`\\b(\\w+)( may be | is | )(${VALUES})`, "g");
/** What is quoted is the user's, and is passed over. */
const MENTION = new RegExp(
  `"[^"]*"|“[^”]*”|${INSTRUCTION.source}|\\b([a-z]+[A-Z]\\w*)\\b(?![.-]\\w)|\\bin columns\\b`,
  "g",
);

function inLabels(setting: FormSchema, values: string): string {
  const labelOf = (value: string) => choicesOf(setting)?.find((choice) => choice.value === value)?.label ?? value;
  return values.replace(/"([^"]*)"/g, (_, value) => `“${labelOf(value)}”`);
}

export function inDashboardWords(message: string, settingNamed: Settings): string {
  return message.replace(" An input's options go in inputOptions.", "")
    .replace(SETTING_WITH_VALUES, (whole, name: string, link: string, values: string) => {
      const setting = settingNamed(name),
        isChoice = setting && choicesOf(setting)?.some(({ value }) => values.startsWith(`"${value}"`));
      return isChoice ? `“${setting.title}”${link === " " ? " set to " : link}${inLabels(setting, values)}` : whole;
    })
    .replace(MENTION, (whole, verb?: string, name?: string, values?: string, bare?: string) => {
      if (whole === "in columns") return "under “Columns”";
      const setting = settingNamed(name ?? bare ?? "");
      if (!setting?.title) return whole;
      const choices = values && inLabels(setting, values);
      return [verb, `“${setting.title}”`, choices && `to ${choices}`].filter(Boolean).join(" ");
    });
}

/** The choices that a refusal names, or else all those of the setting that it points at, where they are few. */
export function remediesOf({ message, field = "" }: FormProblem, settingNamed: Settings): Remedy[] {
  const parent = field.split(".").slice(0, -1).join("."), own = field.split(".").at(-1)!;
  const offer = (name: string, isWanted: (value: Scalar) => boolean): Remedy[] => {
    const setting = settingNamed(name) ?? {},
      choices = choicesOf(setting)?.filter(({ value }) => isWanted(value)) ?? [];
    return choices.map(({ value, label }) => ({
      path: joinPath(parent, name),
      value,
      title: `${setting.title}: ${label}`,
    }));
  };
  const named = [...message.matchAll(INSTRUCTION)].flatMap(([, , name, values]) =>
    offer(name, (value) => values?.includes(`"${value}"`))
  );
  if (named.length > 0) return named;
  const all = offer(own, (value) => value !== "refuse");
  return all.length <= 3 ? all : [];
}

export function useSettings(): Settings {
  const lab = useContext(LabContext), analysis = useContext(AnalysisContext);
  return (name) => lab?.settingNamed(name, analysis);
}

export function useWording(): (message: string) => string {
  const settings = useSettings();
  return (message) => inDashboardWords(message, settings);
}
