import type { Diagnostics, Place, SourceFile } from "../diagnostics.js";

// Control characters hide text, and bidirectional overrides reorder the generated code that quotes them.
const forbidden = /[^\P{Cc}\t\n]|[\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]/u;

/** Turns a file's bytes into text with plain line ends, so that nothing later depends on how it was saved. */
export function decodeFile(path: string, bytes: Uint8Array, diagnostics: Diagnostics): SourceFile {
  const encoding = detectEncoding(bytes);
  const decoded = encoding.startsWith("utf-32")
    ? decodeUtf32(bytes, encoding === "utf-32le")
    : new TextDecoder(encoding).decode(bytes);
  const file = { path, text: tidy(decoded) };
  const at = (start: number): Place => ({ file, start, end: start + 1 });

  const damaged = file.text.indexOf("\ufffd");
  if (damaged >= 0) {
    diagnostics.error(at(damaged), `This character is not valid ${encoding.toUpperCase()}.`, {
      hint: "The file was probably saved in a legacy code page, such as Windows-1252 or GBK. Save it as UTF-8.",
    });
    return file;
  }
  const invisible = findInvisible(file.text);
  if (invisible !== undefined) diagnostics.error(at(invisible.index), invisible.message);
  return file;
}

export function findInvisible(text: string): { index: number; message: string } | undefined {
  const index = text.search(forbidden);
  if (index < 0) return undefined;
  const code = text.charCodeAt(index).toString(16).toUpperCase().padStart(4, "0");
  return { index, message: `The invisible character U+${code} is not allowed in a spec.` };
}

/** As YAML 1.2 prescribes: by the byte-order mark, or else by the zero bytes of the first, ASCII, character. */
function detectEncoding([a, b, c, d]: Uint8Array): string {
  if (a === 0 && b === 0) return "utf-32be";
  if (c === 0 && d === 0) return "utf-32le";
  if (a === 0 || (a === 0xfe && b === 0xff)) return "utf-16be";
  if (b === 0 || (a === 0xff && b === 0xfe)) return "utf-16le";
  return "utf-8";
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let offset = 0; offset < bytes.length; offset += 4) {
    const code = offset + 4 <= bytes.length ? view.getUint32(offset, littleEndian) : Infinity;
    text += code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
  }
  return text;
}

function tidy(text: string): string {
  return text
    .replace(/^\ufeff+/, "")
    .normalize()
    .split(/\r{0,2}\n|\r/)
    .map((line) => line.trimEnd())
    .join("\n")
    .trimEnd()
    .concat("\n");
}
