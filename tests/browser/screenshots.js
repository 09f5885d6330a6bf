// Follows the tutorial, and rewrites the pictures in docs/images: deno run -A tests/browser/screenshots.js
import { fileURLToPath } from "node:url";
import { startServer } from "../support/server.js";
import { launchChromium } from "./chromium.js";
import { Visitor } from "./visitor.js";

const pathOf = (name) => fileURLToPath(new URL(`../../docs/images/${name}.png`, import.meta.url));
const server = await startServer(), browser = await launchChromium();
try {
  const user = await Visitor.arrive(browser, server, { deviceScaleFactor: 1.5 }), { page } = user;
  const photograph = async (name, lowest) => {
    await page.setViewportSize({ width: 1280, height: 1400 });
    await page.evaluate(() => document.activeElement.blur());
    await page.mouse.move(0, 0);
    const { y, height } = await page.locator(lowest).first().boundingBox();
    await page.screenshot({ path: pathOf(name), clip: { x: 0, y: 0, width: 1280, height: y + height + 14 } });
  };
  await user.useLink(server.link);
  await user.follow("Is my pattern random?");
  await user.choose("Upload a file", "redwood.csv");
  await user.enterRectangle([0, 1, -1, 0]);
  await user.miss(/window was estimated/);
  await photograph("import", ".form-foot");
  await user.press("Save dataset");
  await user.unfold("More settings");
  await user.enter({ Seed: 1 });
  await user.press("Run");
  console.log(await user.headline());
  await page.locator(".term").first().waitFor();
  await photograph("dashboard", ".opening");
  await page.getByRole("button", { name: /^For print/ }).click();
  await page.getByRole("dialog").screenshot({ path: pathOf("print") });
  await page.keyboard.press("Escape");
  await user.press("How big are the clusters?");
  await user.see("Fit a cluster process");
  console.log(await user.headline());
} finally {
  await browser.close();
  await server.close();
}
