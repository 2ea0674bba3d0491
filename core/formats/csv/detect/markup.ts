import { decodeText } from "../../../base/cells.ts";
import { InputError } from "../../../base/errors.ts";

const RESAVE = "Open it in a spreadsheet, and save it as CSV or .xlsx";
/** Many a download that is named .xls or .csv is one of these. */
const KINDS = [
  { start: /^MIME-Version:[^]*multipart\/related/i, is: "a web archive (MHTML)", hint: RESAVE },
  { start: /^<\?xml[^]*urn:schemas-microsoft-com:office:spreadsheet/, is: "an Excel 2003 XML workbook", hint: RESAVE },
  {
    start: /^(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|meta|style|table)[\s>]|^<[^]*<table[\s>]/i,
    is: "an HTML page",
    hint: "If it holds a table, open it in a spreadsheet, and save it as CSV or .xlsx",
  },
  { start: /^<\?xml\s/, is: "XML", hint: "Read it with --from xml" },
];

export function refuseMarkup(sample: Uint8Array): void {
  const text = decodeText(sample.subarray(0, 2048)).trimStart(), kind = KINDS.find(({ start }) => start.test(text));
  if (!kind) return;
  throw new InputError(`This is ${kind.is}, not delimited text`, {
    hint: `${kind.hint}. -d reads it as text all the same`,
  });
}
