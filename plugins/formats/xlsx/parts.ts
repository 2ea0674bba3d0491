/** The parts of a workbook of one sheet that are the same whatever it holds. */

const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIPS = `${SCHEMAS}/officeDocument/2006/relationships`;

export const SHEET_PATH = "xl/worksheets/sheet1.xml";
export const SHEET_START = `${PROLOG}<worksheet ${MAIN}>`;
export const FROZEN_HEADER = '<sheetViews><sheetView workbookViewId="0">' +
  '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

/** Each style's index is its place here. With format 49, text stays text even when the cell is edited. */
const STYLES = {
  general: { format: 0, font: 0 },
  header: { format: 49, font: 1 },
  text: { format: 49, font: 0 },
  whole: { format: 1, font: 0 },
  date: { format: 164, font: 0 },
  seconds: { format: 165, font: 0 },
  millis: { format: 166, font: 0 },
};
const DATE_CODES = ["yyyy\\-mm\\-dd", "yyyy\\-mm\\-dd\\ hh:mm:ss", "yyyy\\-mm\\-dd\\ hh:mm:ss.000"];

export const Style = Object.fromEntries(Object.keys(STYLES).map((name, index) => [name, index])) as Record<
  keyof typeof STYLES,
  number
>;

function list(name: string, items: readonly string[]): string {
  return `<${name} count="${items.length}">${items.join("")}</${name}>`;
}

function relationships(targets: Record<string, string>): string {
  const items = Object.entries(targets).map(([kind, target], index) =>
    `<Relationship Id="rId${index + 1}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`
  );
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join("")}</Relationships>`;
}

function contentTypes(): string {
  const override = (path: string, kind: string): string =>
    `<Override PartName="/${path}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml"/>`;
  return `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
    '<Default Extension="xml" ContentType="application/xml"/>' +
    `${override("xl/workbook.xml", "sheet.main")}${override(SHEET_PATH, "worksheet")}` +
    `${override("xl/styles.xml", "styles")}</Types>`;
}

function styles(): string {
  const cellStyles = Object.values(STYLES).map(({ format, font }) =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`
  );
  return `<styleSheet ${MAIN}>${
    [
      list("numFmts", DATE_CODES.map((code, index) => `<numFmt numFmtId="${164 + index}" formatCode="${code}"/>`)),
      list("fonts", ["", "<b/>"].map((weight) => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`)),
      list("fills", ["none", "gray125"].map((pattern) => `<fill><patternFill patternType="${pattern}"/></fill>`)),
      list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
      list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
      list("cellXfs", cellStyles),
      list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
    ].join("")
  }</styleSheet>`;
}

export function fixedParts(): [path: string, xml: string][] {
  return Object.entries({
    "[Content_Types].xml": contentTypes(),
    "_rels/.rels": relationships({ officeDocument: "xl/workbook.xml" }),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}">` +
      '<bookViews><workbookView/></bookViews><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": relationships({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    "xl/styles.xml": styles(),
  }).map(([path, xml]) => [path, PROLOG + xml]);
}
