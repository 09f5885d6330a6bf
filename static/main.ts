import { render } from "preact";
import { App } from "./app.ts";
import { h } from "./html.ts";
import { followTheme } from "./theme.ts";

followTheme();
render(h(App, {}), document.querySelector("#app")!);
