// deno-lint-ignore no-control-regex -- XML forbids these characters even when they are escaped
const FORBIDDEN = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

/** Makes any text safe between the tags, or in a quoted attribute, of HTML or XML. */
export function escapeMarkup(text: string): string {
  return text.toWellFormed().replace(FORBIDDEN, "\ufffd").replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
