/** Text that is printable already, as XML or HTML. XML 1.0 has no way to hold the characters that are replaced. */
export function escaped(text: string): string {
  return text.toWellFormed().replace(/[\ufffe\uffff]/g, "\ufffd")
    .replace(/[&<>"]|#(?=#)/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
