import { InputError } from "tk";
import type { Box, Image } from "./_image.ts";
import type { Shape } from "./_shapes.ts";

/** The rectangles that cover some pixels and lie inside the image, or with `clips` their parts that do. */
export function usableBoxes(
  { rows, cols }: Image,
  rectangles: readonly Shape[],
  normalized: boolean,
  clips: boolean,
): Box[] {
  return rectangles.flatMap(({ numbers }) => {
    const lengths = [cols, rows, cols, rows];
    const corners = numbers.map((value, at) => Math.round(normalized ? value * lengths[at] : value));
    if (corners[2] < corners[0] || corners[3] < corners[1]) {
      throw new InputError(`The rectangle ${numbers} has its max before its min`, {
        hint: "A rectangle is min/x,min/y,max/x,max/y",
      });
    }
    const inside = corners.map((value, at) => Math.min(Math.max(value, 0), lengths[at]));
    const [left, top, right, bottom] = inside, isWhole = inside.every((value, at) => value === corners[at]);
    return left < right && top < bottom && (isWhole || clips) ? [{ left, top, right, bottom }] : [];
  });
}
