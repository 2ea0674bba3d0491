import fonts from "hersheytext/hersheytext.min.json" with { type: "json" };
import type { Drawer, Pen } from "./_draw.ts";

/** Hershey Simplex, as in OpenCV. Each glyph, from `!` on, is an SVG path of straight lines and half its width. */
const GLYPHS = fonts.futural.chars;
const FIRST_GLYPH = 33, BASELINE = 22, SPACE_WIDTH = 16;

/** Smoothed text whose baseline starts at the position. A character outside ASCII is drawn as `?`. */
export const drawLabel: Drawer = (pen, { numbers, text = "" }) => {
  let [left, y] = pen.point(numbers[0], numbers[1]);
  for (const character of text.replace(/[^ -~]/gu, "?")) {
    const glyph = GLYPHS[character.charCodeAt(0) - FIRST_GLYPH];
    for (const stroke of glyph?.d.split("M").slice(1) ?? []) {
      const points = stroke.match(/-?\d+/g)!.map((value, at) => Number(value) + (at % 2 === 0 ? left : y - BASELINE));
      for (let at = 0; at + 4 <= points.length; at += 2) drawLine(pen, points.slice(at, at + 4));
    }
    left += glyph ? 2 * Number(glyph.o) : SPACE_WIDTH;
  }
};

function drawLine(pen: Pen, [x1, y1, x2, y2]: number[]): void {
  const edge = pen.reach + 1, across = x2 - x1, down = y2 - y1, squared = across ** 2 + down ** 2 || 1;
  pen.eachRow(Math.min(y1, y2) - edge, Math.max(y1, y2) + edge, (row) => {
    pen.span(row, Math.min(x1, x2) - edge, Math.max(x1, x2) + edge, (col) => {
      const along = Math.min(Math.max(((col - x1) * across + (row - y1) * down) / squared, 0), 1);
      return edge - Math.hypot(col - x1 - along * across, row - y1 - along * down);
    });
  });
}
