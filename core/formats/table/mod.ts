/** Finding a table among rows: its header, its records and its footer. The readers of text and of workbooks share it. */

export { doubtHeader } from "./doubts.ts";
export { headerRowCount, REPEATED_HEADER } from "./fast-checks.ts";
export { findFooter, JUDGING_RECORDS, MOST_FOOTER_ROWS } from "./footer.ts";
export { countPreamble, describePreamble, HEAD_ROWS } from "./header.ts";
export { joinHeaderRows } from "./header-rows.ts";
export { MOST_READ_CELLS, type TableRow } from "./rows.ts";
export { collectMessages, pinHeader, spellOptions } from "./description.ts";
