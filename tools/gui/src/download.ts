// Files that the page hands to the user.

export function download(name: string, url: string): void {
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
}

export function downloadData(name: string, data: BlobPart): void {
  const url = URL.createObjectURL(new Blob([data]));
  download(name, url);
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export type Cell = string | number | null;

/** Text is quoted, and kept from being taken for a spreadsheet formula. */
function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  return `"${cell.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
}

export function downloadCsv(name: string, rows: Cell[][]): void {
  downloadData(name, rows.map((row) => `${row.map(csvCell).join(",")}\n`).join(""));
}
