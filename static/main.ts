import { render } from "preact";
import { App } from "./app.ts";
import { html } from "./html.ts";
import { followTheme } from "./theme.ts";

followTheme();
render(html`<${App} />`, document.querySelector("#app")!);
