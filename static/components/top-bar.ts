import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { h, html } from "../html.ts";
import type { Me } from "../lib/api.ts";
import { link } from "../lib/route.ts";
import { chooseTheme, currentTheme } from "../theme.ts";
import { Icon } from "./icon.ts";

export function ThemeButton(): VNode {
  const [theme, setTheme] = useState(currentTheme), other = theme === "dark" ? "light" : "dark";
  useEffect(() => {
    const controller = new AbortController();
    addEventListener("themechange", () => setTheme(currentTheme()), controller);
    return () => controller.abort();
  }, []);
  return html`
    <button type="button" class="button quiet small" aria-label="Switch to the ${other} theme" onClick=${() =>
      chooseTheme(other)}>
      ${h(Icon, { name: other === "dark" ? "moon" : "sun" })}
    </button>
  `;
}

export function TopBar({ me, section }: { me?: Me; section?: string }): VNode {
  const item = (path: string, label: string) =>
    html`<a href=${link(path)} aria-current=${path === section ? "page" : undefined}>${label}</a>`;
  return html`
    <header class="top-bar">
      <button type="button" class="button skip" onClick=${() =>
        document.querySelector("main")!.focus()}>Skip to the content</button>
      <a class="brand" href="#/"><img src="/assets/icon.svg" alt="" width="28" height="28" />Stipple</a>
      <nav aria-label="Main">
        ${item("", "Home")}${item("datasets", "Datasets")}${item("analyses", "Analyses")}${item("jobs", "Jobs")}${item(
          "manual",
          "Manual",
        )}
        ${me?.admin && item("users", "Users")}
      </nav>
      <div class="row">
        ${h(ThemeButton, {})}
        ${me &&
          html`<a class="button quiet small" href=${link("account")} aria-label="Account of ${me.name}">${me.name}</a>`}
      </div>
    </header>
  `;
}
