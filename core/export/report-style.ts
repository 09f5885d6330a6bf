/** The report is for reading and printing, so it is on white whatever the system's theme. */
export const REPORT_STYLE = `
body { max-width: 54rem; margin: 0 auto; padding: 2.5rem 1.25rem 4rem; background: #fff; color: #1c2427;
  font: 1rem/1.55 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.3rem; }
.headline { margin: 1.25rem 0; font: 600 1.35rem/1.35 Charter, Cambria, Georgia, "Liberation Serif", serif; }
h2 { margin: 2.5rem 0 1rem; padding-bottom: 0.3rem; border-bottom: 1px solid #d9dcdc; font-size: 1.2rem; }
h3 { display: inline; font-size: 1rem; }
.table { margin: 0.75rem 0; }
.table[open] { margin-bottom: 2rem; }
summary { cursor: pointer; }
h2, h3 { break-after: avoid; }
.note { margin: 0.25rem 0; color: #586467; font-size: 0.875rem; font-weight: normal; }
.warnings { padding: 0.75rem 1rem 0.75rem 2rem; border-left: 4px solid #b87a0a; background: #fdf3dc; }
figure { margin: 1.5rem 0 2.25rem; break-inside: avoid; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { max-width: 44rem; font-size: 0.925rem; }
.rows { max-height: 40rem; overflow: auto; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 1.25rem 0.3rem 0; border-bottom: 1px solid #e8eaed; text-align: left; vertical-align: top; }
th { font-weight: 600; }
th, .rows td { overflow-wrap: normal; }
thead th { position: sticky; top: 0; background: #fff; white-space: nowrap; }
.rows td { white-space: nowrap; }
.rows .prose { min-width: 18rem; white-space: normal; }
.number { text-align: right; white-space: nowrap; }
code { font: 0.85rem ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
@page { margin: 18mm; }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; padding: 0; }
  figure svg { width: 125mm; max-height: 190mm; }
  tr, li { break-inside: avoid; }
  summary { list-style: none; break-after: avoid; }
  thead th { position: static; }
  .rows { max-height: none; overflow: visible; }
  .rows table { font-size: 7.5pt; }
  .rows th, .rows td, .rows .prose { min-width: 0; padding-right: 0.5rem; white-space: normal; overflow-wrap: anywhere; }
  .warnings { print-color-adjust: exact; }
}
`;
