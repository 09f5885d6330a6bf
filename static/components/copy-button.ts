import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { h, html } from "../html.ts";
import { Icon } from "./icon.ts";

async function copyText(text: string): Promise<void> {
  if (navigator.clipboard) return await navigator.clipboard.writeText(text);
  // A lab's server is often reached over plain HTTP, where browsers offer only the older way.
  addEventListener("copy", (event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  }, { once: true });
  if (!document.execCommand("copy")) throw new Error("The browser refused to copy.");
}

export function CopyButton({ text, label }: { text: string; label: string }): VNode {
  const [outcome, setOutcome] = useState<string>();
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(undefined), 2500);
    return () => clearTimeout(timer);
  }, [outcome]);
  const copy = () => copyText(text).then(() => setOutcome("Copied"), () => setOutcome("Select the text to copy it"));
  return html`
    <button type="button" class="button small" onClick=${copy}>
      ${h(Icon, { name: outcome === "Copied" ? "check" : "copy" })}<span aria-live="polite">${outcome ?? label}</span>
    </button>
  `;
}
