/** RFC 6266: a plain name for old clients, and the real one encoded. */
export function contentDisposition(filename: string): string {
  const name = filename.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}/\\]/gu, "_").replace(/^[.\s]+/, "") || "data.csv";
  const plain = name.replace(/[^\w .,()+=@-]/gu, "_");
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `attachment; filename="${plain}"${plain === name ? "" : `; filename*=UTF-8''${encoded}`}`;
}
