import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Empty, Loading } from "../components/states.ts";
import { h, html } from "../html.ts";
import type { PageAddress } from "../lib/route.ts";

type FigurePages = typeof import("./figure-pages.ts");

let pages: FigurePages | undefined;

/** A page whose script is fetched when it is first needed. */
export function onDemand(name: keyof FigurePages): (route: PageAddress) => VNode {
  return (route) => {
    const [outcome, setOutcome] = useState<"loaded" | "failed">();
    useEffect(() => {
      if (!pages) {
        import("./figure-pages.ts").then((loaded) => pages = loaded).then(
          () => setOutcome("loaded"),
          () => setOutcome("failed"),
        );
      }
    }, []);
    if (pages) return h(pages[name], route);
    if (!outcome) return h(Loading, {});
    // A browser does not try a failed script again, and an upgrade changes its name.
    return h(
      Empty,
      { title: "This page could not be loaded" },
      html`<p role="alert">The server is away, or has been upgraded since this tab was opened.</p>`,
      html`<button type="button" class="button" onClick=${() => location.reload()}>Reload</button>`,
    );
  };
}
