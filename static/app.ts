import type { VNode } from "preact";
import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { Callout, Empty, NotFound, Pending } from "./components/states.ts";
import { TopBar } from "./components/top-bar.ts";
import { h, html } from "./html.ts";
import { LabContext, useLoadedLab } from "./lib/lab.ts";
import { type PageAddress, useRoute } from "./lib/route.ts";
import { AccountPage } from "./pages/account.ts";
import { AnalysesPage } from "./pages/analyses.ts";
import { DatasetsPage } from "./pages/datasets.ts";
import { HomePage } from "./pages/home.ts";
import { JobsPage } from "./pages/jobs.ts";
import { ManualView } from "./pages/manual.ts";
import { onDemand } from "./pages/on-demand.ts";
import { UsersPage } from "./pages/users.ts";

/** Each page by its path, in which * stands for an id or a name, and the section of the menu that it belongs to. */
const PAGES: [path: string, Page: (route: PageAddress) => VNode, section: string][] = [
  ["", HomePage, ""],
  ["datasets", DatasetsPage, "datasets"],
  ["datasets/*", onDemand("DatasetPage"), "datasets"],
  ["datasets/*/edit", onDemand("DatasetPage"), "datasets"],
  ["import", onDemand("ImportPage"), "datasets"],
  ["analyses", AnalysesPage, "analyses"],
  ["run/*", onDemand("RunPage"), "analyses"],
  ["jobs", JobsPage, "jobs"],
  ["jobs/*", onDemand("JobPage"), "jobs"],
  ["compare/*/*", onDemand("ComparePage"), "jobs"],
  ["manual", ManualView, "manual"],
  ["manual/*", ManualView, "manual"],
  ["manual/*/*", ManualView, "manual"],
  ["users", UsersPage, "users"],
  ["account", AccountPage, "account"],
];

function matches(pattern: string, path: string[]): boolean {
  const parts = pattern.split("/").filter(Boolean);
  return parts.length === path.length && parts.every((part, i) => part === "*" || part === path[i]);
}

function Guarded({ children }: { children: VNode }): VNode {
  const [error] = useErrorBoundary((thrown) => console.error(thrown));
  if (!error) return children;
  const message = html`<p role="alert">${error.message}</p>`,
    home = html`<a class="button" href="#/">Go to the home page</a>`;
  return h(Empty, { title: "This page could not be shown" }, message, home);
}

/** Whom this tab showed before another signed in as someone else. */
const formerUser = sessionStorage.getItem("other-user");
sessionStorage.removeItem("other-user");

export function App(): VNode {
  const route = useRoute(), lab = useLoadedLab(route.visit), main = useRef<HTMLElement>(null);
  const [, Page = NotFound, section] = PAGES.find(([pattern]) => matches(pattern, route.path)) ?? [];
  useLayoutEffect(() => {
    if (route.visit === 0) return;
    main.current!.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [route.visit]);
  return h(
    LabContext.Provider,
    { value: lab.value },
    h(TopBar, { me: lab.value?.me, section }),
    html`<main class="page" tabindex="-1" ref=${main}>
        ${
      formerUser && route.visit === 0 && lab.value &&
      h(
        Callout,
        { tone: "warning" },
        `Another tab signed in as ${lab.value.me.name}, in place of ${formerUser}. What you save from now on is ${lab.value.me.name}'s.`,
      )
    }
        ${lab.value ? h(Guarded, { key: route.visit }, h(Page, route)) : h(Pending, { of: lab })}
      </main>`,
  );
}
