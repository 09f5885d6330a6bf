export type Theme = "light" | "dark";

const KEY = "stipple-theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

export function currentTheme(): Theme {
  const chosen = localStorage.getItem(KEY);
  if (chosen === "light" || chosen === "dark") return chosen;
  return systemIsDark.matches ? "dark" : "light";
}

function applyTheme(): void {
  document.documentElement.dataset.theme = currentTheme();
  dispatchEvent(new Event("themechange"));
}

/** Choosing the system's own theme forgets the choice, so that the page follows the system again. */
export function chooseTheme(theme: Theme): void {
  if ((theme === "dark") === systemIsDark.matches) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, theme);
  applyTheme();
}

/** Sets the theme, and keeps it in step with the system and with other tabs. */
export function followTheme(): void {
  applyTheme();
  systemIsDark.addEventListener("change", applyTheme);
  addEventListener("storage", applyTheme);
}
