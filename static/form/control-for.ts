import { ObjectInput, RecordInput, RowsInput } from "./compound-inputs.ts";
import { ChoiceInput, JsonInput, ListInput, ScalarInput, TickInput, TickList, TupleInput } from "./inputs.ts";
import { choicesOf, type Control, discriminatorOf, type FormSchema, isScalar, itemsOf, variantsOf } from "./schema.ts";
import { TaggedUnionInput, UnionInput } from "./union-inputs.ts";
import { AnalysisInput, AnalysisParamsInput, ColumnInput, ColumnsInput, PerFileInput, TypeInput } from "./widgets.ts";
import { WindowInput } from "./window-input.ts";

function widgetControl({ widget }: FormSchema): Control | undefined {
  switch (widget) {
    case "window":
      return { Component: WindowInput, layout: "inputs" };
    case "column":
      return { Component: ColumnInput, layout: "input" };
    case "type":
      return { Component: TypeInput, layout: "input" };
    case "columns":
      return { Component: ColumnsInput, layout: "input" };
    case "per-file":
      return { Component: PerFileInput, layout: "inputs" };
    case "analysis":
      return { Component: AnalysisInput, layout: "input" };
    case "analysis-params":
      return { Component: AnalysisParamsInput, layout: "own" };
  }
}

function listControl(list: FormSchema): Control {
  if (list.prefixItems) return { Component: TupleInput, layout: "inputs" };
  if (choicesOf(itemsOf(list))) return { Component: TickList, layout: "inputs" };
  if (isScalar(itemsOf(list))) return { Component: ListInput, layout: "input" };
  return { Component: RowsInput, layout: "fields" };
}

function unionControl(schema: FormSchema): Control {
  if (discriminatorOf(schema)) return { Component: TaggedUnionInput, layout: "own" };
  const [list, ...others] = variantsOf(schema).filter((variant) => !isScalar(variant));
  const isOneOrMany = others.length === 0 && list.type === "array" && !list.prefixItems && isScalar(itemsOf(list));
  return isOneOrMany ? listControl(list) : { Component: UnionInput, layout: "fields" };
}

function objectControl({ properties, propertyNames = {}, additionalProperties: values }: FormSchema): Control {
  if (properties || choicesOf(propertyNames)) return { Component: ObjectInput, layout: "fields" };
  return { Component: typeof values === "object" && isScalar(values) ? RecordInput : JsonInput, layout: "input" };
}

/** The control for a parameter, chosen from its schema alone. */
export function controlFor(schema: FormSchema): Control {
  const widget = widgetControl(schema);
  if (widget) return widget;
  if (schema.type === "boolean" && schema.default !== undefined) return { Component: TickInput, layout: "tick" };
  if (schema.type === "boolean" || choicesOf(schema)) return { Component: ChoiceInput, layout: "input" };
  if (isScalar(schema)) return { Component: ScalarInput, layout: "input" };
  if (schema.anyOf || schema.oneOf) return unionControl(schema);
  return schema.type === "array" ? listControl(schema) : objectControl(schema);
}
