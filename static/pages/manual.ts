import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import type { ManualContents, ManualPage } from "../../routes/manual.ts";
import { useTitle } from "../components/page-header.ts";
import { Pending } from "../components/states.ts";
import { h, html } from "../html.ts";
import { request } from "../lib/request.ts";
import { link, type PageAddress } from "../lib/route.ts";
import { useLoad } from "../lib/use-load.ts";

async function loadManual({ path, query }: PageAddress): Promise<ManualPage & ManualContents & { name: string }> {
  const contents = await request<ManualContents>("/manual/contents.json"), about = query.get("about") ?? "";
  const name = path.slice(1).join("/") ||
    (Object.hasOwn(contents.pageOf, about) ? contents.pageOf[about] : contents.pages[0].name);
  return { ...contents, ...await request<ManualPage>(`/manual/${name.replace(/[^\w/-]/g, "")}.json`), name };
}

export function ManualView(route: PageAddress): VNode {
  const found = useLoad(() => loadManual(route), route.path.join()), manual = found.value;
  useTitle(manual?.title ?? "Manual");
  useEffect(() => {
    const heading = document.getElementById(`at-${route.query.get("at")}`);
    heading?.focus({ preventScroll: true });
    heading?.scrollIntoView();
  }, [manual]);
  if (!manual) return h(Pending, { of: found });
  const item = ({ name, title }: ManualContents["pages"][number]) =>
    html`<li><a href=${link(`manual/${name}`)} aria-current=${
      name === manual.name ? "page" : undefined
    }>${title}</a></li>`;
  // The markup is the server's own, made from the manual that it was installed with.
  return html`
    <div class="manual">
      <article class="card" dangerouslySetInnerHTML=${{ __html: manual.html }} />
      <nav aria-label="The manual's pages">
        <ul>${manual.pages.map(item)}</ul>
      </nav>
    </div>
  `;
}
