import { createContext } from "preact";
import type { Inspection } from "../../core/data/inspection.ts";
import type { Remedy } from "../help/wording.ts";
import type { FormProblem } from "../lib/request.ts";

/** What a field may need to know of the form around it. */
export interface FormState {
  problem?: FormProblem;
  /** Makes a choice that settles the problem. */
  onRemedy?(remedy: Remedy): void;
  /** The names in the main dataset's column of types. */
  types?: string[];
  /** Those of the main dataset that could sort its rows into groups. */
  columns?: Inspection["columns"];
  /** Of the main dataset and then each input. */
  fileNames?: string[];
}

export const FormContext = createContext<FormState>({});
