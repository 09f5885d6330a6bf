import type { Hono } from "hono";
import { html } from "hono/html";
import { Refusal } from "../store/refusal.ts";
import { statusOf } from "./errors.ts";
import type { Gate } from "./gate.ts";
import { readBody } from "./read-body.ts";
import type { Environment, RequestContext } from "./route.ts";

type Markup = ReturnType<typeof html>;

const FORM_BYTES = 1000;

function page(heading: string, content: Markup): Markup {
  return html`
    <!DOCTYPE html>
    <html lang="en-GB">
      <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="color-scheme" content="light dark">
        <title>Sign in · Stipple</title>
        <link rel="icon" href="/assets/icon.svg">
        <link rel="stylesheet" href="/assets/style.css">
        <script type="module" src="/assets/sign-in.js"></script>
      </head>
      <body>
        <main class="sign-in">
          <img src="/assets/icon.svg" alt="" width="56" height="56">
          <h1>${heading}</h1>
          <p class="lead">Statistics for points in space and events in time.</p>
          ${content}
        </main>
      </body>
    </html>
  `;
}

function stayAs(name: string): Markup {
  return html`<a class="button" href="/">Stay signed in as ${name}</a>`;
}

/** Asks for a token, and says why, where that is known. */
export function tokenPage(reason = "", current?: string): Markup {
  return page(
    "Sign in to Stipple",
    html`
      <form class="card stack" method="post">
        <p id="problem" class="field-error" role="alert">${reason}</p>
        <div class="field">
          <label for="token">Your token</label>
          <input id="token" type="password" autocomplete="current-password" aria-describedby="problem" required autofocus>
        </div>
        <button class="button primary large">Sign in</button>
        ${current && stayAs(current)}
      </form>
      <p class="hint">No token, or lost it? Whoever runs this server can make you one on its Users page.</p>
    `,
  );
}

function linkPage(code: string, name: string, current?: string): Markup {
  const replaced = current !== name && current;
  const warning = html`
    <p role="alert">
      This browser is signed in as <b>${replaced}</b>. Going on signs ${replaced} out here, and getting back in takes
      their token or a new link. If you are only checking the link for ${name}: it works, and is still unused.
    </p>
  `;
  return page(
    `Sign in as ${name}`,
    html`
      <form class="card stack" method="post" action="/sign-in">
        <input type="hidden" name="code" value="${code}">
        <p>This link signs in <b>${name}</b>, and works once.</p>
        ${replaced && warning}
        <button class="button primary large">Sign in as ${name}</button>
        ${replaced && stayAs(replaced)}
      </form>
    `,
  );
}

/** Only the form's POST spends a link, since chat programs and mail filters fetch every link that they see. */
export function addSignIn(app: Hono<Environment>, gate: Gate): void {
  async function answer(context: RequestContext, current?: string): Promise<Response> {
    const isPost = context.req.method === "POST";
    const form = isPost
      ? new URLSearchParams(new TextDecoder().decode(await readBody(context.req.raw, FORM_BYTES)))
      : undefined;
    const code = form?.get("code") ?? context.req.query("code");
    if (code === undefined) {
      return current ? context.redirect("/", 303) : context.html(tokenPage(gate.whySignedOut(context)));
    }
    if (!isPost) return context.html(linkPage(code, gate.checkSecret(context, "link", code).name, current));
    gate.checkOrigin(context, "This link can be used only from its own page. Open it again.");
    await gate.signIn(context, "link", code);
    return context.redirect("/", 303);
  }
  app.on(["GET", "POST"], "/sign-in", async (context) => {
    const current = gate.sessionOf(context)?.name;
    try {
      return await answer(context, current);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The page asks for a token instead, so a link that no longer works is not an error of this request.
      return context.html(
        tokenPage(error.message, current),
        error.code === "unauthenticated" ? 200 : statusOf(error.code),
      );
    }
  });
}
