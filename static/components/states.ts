import type { ComponentChildren, VNode } from "preact";
import { h, html } from "../html.ts";
import { type FormProblem, isOutage, RequestError } from "../lib/request.ts";
import type { Loaded } from "../lib/use-load.ts";
import { Icon } from "./icon.ts";

export function Loading({ text = "Loading…" }: { text?: string }): VNode {
  return html`<div class="loading" role="status"><span class="dots"><i /><i /><i /></span>${text}</div>`;
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return html`<div class="empty"><h2>${title}</h2>${children}</div>`;
}

export function Callout(
  { tone, children }: { tone: "info" | "warning" | "danger"; children: ComponentChildren },
): VNode {
  return html`
    <div class="notice ${tone}" role=${tone === "danger" ? "alert" : undefined}>
      ${h(Icon, { name: tone === "info" ? "info" : "warning" })}
      <div>${children}</div>
    </div>
  `;
}

export function Warnings({ warnings }: { warnings: string[] }): VNode | null {
  if (warnings.length === 0) return null;
  return h(
    Callout,
    { tone: "warning" },
    html`<ul aria-label="Warnings">${warnings.map((text) => html`<li>${text}</li>`)}</ul>`,
  );
}

export function ProblemNotice({ problem }: { problem?: FormProblem }): VNode | null {
  return problem ? h(Callout, { tone: "danger" }, problem.message) : null;
}

export function NotFound(): VNode {
  return h(
    Empty,
    { title: "There is nothing here" },
    html`<p>It may have been deleted or made private, or the link may be incomplete.</p>`,
    html`<a class="button" href="#/">Go to the home page</a>`,
  );
}

/** Stands in for a value that has not come. */
export function Pending({ of: { error, reload } }: { of: Pick<Loaded<unknown>, "error" | "reload"> }): VNode {
  if (!error) return h(Loading, {});
  if (isOutage(error)) return h(Loading, { text: "Waiting for the server…" });
  if (error instanceof RequestError && error.status === 404) return h(NotFound, {});
  return h(
    Empty,
    { title: "This could not be loaded" },
    html`<p role="alert">${error.message}</p>`,
    html`<button type="button" class="button" onClick=${reload}>Try again</button>`,
  );
}

export function Reconnecting(): VNode {
  return html`
    <div class="reconnecting">
      ${h(Loading, { text: "Reconnecting to the server. Nothing is lost." })}
    </div>
  `;
}

export function PrivateBadge(): VNode {
  return html`<span class="badge">${h(Icon, { name: "lock" })}Private</span>`;
}
