import { strToU8, zipSync } from "fflate";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function cellXml(cell, address) {
  if (cell === null) return "";
  if (typeof cell === "string") return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === "number") return `<c r="${address}"><v>${cell}</v></c>`;
  return cell.error
    ? `<c r="${address}" t="e"><v>${cell.error}</v></c>`
    : `<c r="${address}" s="1"><v>${cell.days}</v></c>`;
}

function sheetXml(rows) {
  const rowXml = (cells, i) =>
    `<row r="${i + 1}">${cells.map((cell, j) => cellXml(cell, `${"ABCDEFGH"[j]}${i + 1}`)).join("")}</row>`;
  return `<worksheet ${MAIN}><sheetData>${
    typeof rows === "string" ? rows : rows.map(rowXml).join("")
  }</sheetData></worksheet>`;
}

/**
 * The bytes of an .xlsx file. A sheet is its rows or their XML; `{ days }` is a date and `{ error }` an error cell.
 * `strings` is the XML of shared texts, and `format` the code of the style that dates have.
 */
export function workbook(sheets, { strings = "", format = "yyyy-mm-dd h:mm", date1904 = false } = {}) {
  const names = Object.keys(sheets), each = (write) => names.map((name, i) => write(name, i + 1)).join("");
  const parts = {
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr date1904="${date1904}"/><sheets>` +
      each((name, id) => `<sheet name="${name}" sheetId="${id}" r:id="rId${id}"/>`) + "</sheets></workbook>",
    "xl/_rels/workbook.xml.rels":
      '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">' +
      each((_, id) =>
        `<Relationship Id="rId${id}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${id}.xml"/>`
      ) +
      `<Relationship Id="texts" Type="${RELATIONS}/sharedStrings" Target="/xl/sharedStrings.xml"/>` +
      `<Relationship Id="styles" Type="${RELATIONS}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts>` +
      '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>' +
      '<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    "xl/sharedStrings.xml": `<sst ${MAIN}>${strings}</sst>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/sheet${i + 1}.xml`, sheetXml(sheets[name])])),
  };
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { mtime: "2020-01-02" });
}
