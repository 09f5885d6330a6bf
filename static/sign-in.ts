/// <reference lib="dom" />
import { followTheme } from "./theme.ts";

async function signIn(token: HTMLInputElement, problem: Element): Promise<void> {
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
// The page of a sign-in link has no field for a token, and its form needs no script.
const token = document.querySelector<HTMLInputElement>("#token"), problem = document.querySelector("#problem");
if (token && problem) {
  // The server knows why only while the browser still has the cookie.
  if (sessionStorage.getItem("signed-out")) {
    problem.textContent ||= "You were signed out in another tab, or your sign-in is over 30 days old.";
  }
  sessionStorage.removeItem("signed-out");
  document.forms[0].addEventListener("submit", (event) => {
    event.preventDefault();
    signIn(token, problem).catch(() => problem.textContent = "The server cannot be reached. Try again in a moment.");
  });
}
