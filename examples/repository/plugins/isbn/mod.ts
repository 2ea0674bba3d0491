import { definePlugin } from "tk";

/** The digits of an ISBN-13, weighted 1, 3, 1, 3 and so on, add up to a multiple of ten. */
function isIsbn(text: string): boolean {
  const sum = [...text].reduce((total, digit, index) => total + Number(digit) * (index % 2 === 0 ? 1 : 3), 0);
  return /^\d{13}$/.test(text) && sum % 10 === 0;
}

export default definePlugin({
  api: 1,
  name: "isbn",
  rules: {
    "isbn-check-digit": {
      summary: "The column isbn has 13 digits, of which the last checks the others",
      check: (batch) =>
        batch.strings("isbn").flatMap((isbn, row) =>
          isIsbn(isbn) ? [] : [{ row, column: "isbn", message: "This is no ISBN-13: look for a mistyped digit" }]
        ),
    },
  },
});
