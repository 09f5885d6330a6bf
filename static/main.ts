import { render } from "preact";
import { html } from "./html.ts";
import { followTheme } from "./theme.ts";

followTheme();
render(
  html`
    <main class="page">
      <h1>Stipple</h1>
    </main>
  `,
  document.querySelector("#app")!,
);
