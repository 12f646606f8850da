import { readFile, stat } from "node:fs/promises";
import { LeapwaveError } from "../model/diagnostics.js";

/** The largest text file that is read. Bulk data belongs in HDF5. */
export const MAX_TEXT_BYTES = 256 * 2 ** 20;

const REASONS: Partial<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission is denied",
  EISDIR: "it is a folder",
};

/** An error about a file as a whole. */
export function badFile(code: string, message: string, remedy: string): LeapwaveError {
  return LeapwaveError.of("invalid", [{ severity: "error", code, path: [], message, remedy }]);
}

function unreadable(path: string, failure: unknown): never {
  const { code = "", message } = failure as NodeJS.ErrnoException;
  throw badFile("unreadable_file", `${path} cannot be read: ${REASONS[code] ?? message}.`, "Check the path.");
}

/** The size in bytes of a regular file. */
export async function sizeOfFile(path: string): Promise<number> {
  const status = await stat(path).catch((failure: unknown) => unreadable(path, failure));
  if (!status.isFile())
    unreadable(path, status.isDirectory() ? { code: "EISDIR" } : { message: "it is not a regular file" });
  return status.size;
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. Other bytes are taken as Windows-1252. */
export async function readText(path: string): Promise<string> {
  const size = await sizeOfFile(path);
  if (size > MAX_TEXT_BYTES) {
    throw badFile(
      "file_too_large",
      `${path} has ${Math.ceil(size / 2 ** 20)} MiB, over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB for text.`,
      "Keep large data in an .hdf5 file.",
    );
  }
  const bytes = await readFile(path).catch((failure: unknown) => unreadable(path, failure));
  // The text starts with an ASCII character, so in UTF-16 without a mark one of the first two bytes is zero.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0))
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
