import { chromium } from "../packages/playwright.js";
import { needProgram } from "../support/programs.js";

const { path, skip } = needProgram("CHROMIUM", "chromium", "chromium-browser", "google-chrome");
const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

export { skip };

export function launchChromium() {
  return chromium.launch({ executablePath: path, args });
}
