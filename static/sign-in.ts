/// <reference lib="dom" />
import { followTheme } from "./theme.ts";

const token = document.querySelector<HTMLInputElement>("#token")!;
const problem = document.querySelector("#problem")!;

async function signIn(): Promise<void> {
  const response = await fetch("/api/session", {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ token: token.value.trim() }),
  });
  if (!response.ok) {
    problem.textContent = (await response.json()).error.message;
    token.setAttribute("aria-invalid", "true");
    return token.select();
  }
  // The hash is kept, so that a shared link leads on to the page that it names.
  history.replaceState(null, "", `/${location.hash}`);
  location.reload();
}

followTheme();
if (new URLSearchParams(location.search).has("code")) {
  problem.textContent = "That link has been used already, or is too old. Enter your token, or ask for a new link.";
}
document.forms[0].addEventListener("submit", (event) => {
  event.preventDefault();
  signIn().catch(() => problem.textContent = "The server cannot be reached. Try again in a moment.");
});
