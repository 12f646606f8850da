/**
 * The container of a checkpoint: a signature, a version, and then frames. A frame is its length, its bytes, and the
 * SHA-256 of the digest before it and those bytes. The first holds JSON, and an empty one ends the file. All numbers are
 * little-endian.
 */
import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync, writeFileSync } from "node:fs";
import type { LeapwaveError } from "../model/diagnostics.js";
import { writeAtomically } from "./atomic-file.js";
import { badFile, sizeOfFile, unreadable } from "./text-file.js";

const SIGNATURE = Buffer.from("\x89leapwave checkpoint\r\n\x1a\n", "latin1");
const CHECKPOINT_VERSION = 2;
const DIGEST_BYTES = 32;
const MOST_HEADER_BYTES = 1 << 20;
const MOST_FRAME_BYTES = 2 ** 31 - 1;

const hashAfter = (digest: Uint8Array) => createHash("sha256").update(digest);

function wholeNumber(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

type Frame = ArrayBufferView | { readonly byteLength: number; readonly slices: Iterable<ArrayBufferView> };

/** Writes a checkpoint whole or not at all, holding one slice at a time. No piece may be empty. */
export async function writeCheckpoint(path: string, header: object, pieces: Iterable<Frame>): Promise<void> {
  await writeAtomically(path, async (temporary) => {
    const file = openSync(temporary, "w");
    let digest: Uint8Array = SIGNATURE;
    const frame = (piece: Frame) => {
      if (piece.byteLength > MOST_FRAME_BYTES) throw new Error("one frequency of a monitor takes over 2 GiB");
      const hash = hashAfter(digest);
      writeFileSync(file, wholeNumber(piece.byteLength));
      for (const { buffer, byteOffset, byteLength } of "slices" in piece ? piece.slices : [piece]) {
        const bytes = new Uint8Array(buffer, byteOffset, byteLength);
        hash.update(bytes);
        writeFileSync(file, bytes);
      }
      writeFileSync(file, (digest = hash.digest()));
    };
    try {
      writeFileSync(file, Buffer.concat([SIGNATURE, wholeNumber(CHECKPOINT_VERSION)]));
      frame(Buffer.from(JSON.stringify(header)));
      for (const piece of pieces) frame(piece);
      frame(new Uint8Array(0));
    } finally {
      closeSync(file);
    }
  });
}

export const damagedCheckpoint = (path: string, cause: string): LeapwaveError =>
  badFile(
    "damaged_checkpoint",
    `The checkpoint ${path} is damaged: ${cause}.`,
    "Restore it, or delete it to start again.",
  );

/** Reads frames in order. */
export class CheckpointReader {
  readonly version: number;
  readonly header: unknown;
  private position = 0;
  private digest: Uint8Array = SIGNATURE;

  private constructor(
    private readonly path: string,
    private readonly file: number,
    private readonly size = fstatSync(file).size,
  ) {
    const start = Buffer.from(this.bytes(Math.min(size, SIGNATURE.length)));
    if (size === 0 || !SIGNATURE.subarray(0, start.length).equals(start)) {
      throw badFile("damaged_checkpoint", `${path} is not a checkpoint.`, "Name a checkpoint, or a file that is new.");
    }
    this.version = this.wholeNumber();
    if (this.version < 1 || this.version > CHECKPOINT_VERSION) {
      const message = `${path} has version ${this.version}, and this leapwave reads 1 to ${CHECKPOINT_VERSION}.`;
      throw badFile("checkpoint_mismatch", message, "Resume it with the leapwave that wrote it, or a later one.");
    }
    const text = Buffer.from(this.frame(MOST_HEADER_BYTES)).toString();
    try {
      this.header = JSON.parse(text);
    } catch {
      throw damagedCheckpoint(path, "its header is not JSON");
    }
  }

  static async use<Result>(
    path: string,
    read: (reader: CheckpointReader) => Result | Promise<Result>,
  ): Promise<Result> {
    await sizeOfFile(path);
    let file: number;
    try {
      file = openSync(path, "r");
    } catch (failure) {
      unreadable(path, failure);
    }
    try {
      return await read(new CheckpointReader(path, file));
    } finally {
      closeSync(file);
    }
  }

  /** The next piece, whose elements have `width` bytes. It is checked as the last of them is taken. */
  piece(width: number): { length: number; take(count: number): ArrayBuffer } {
    const { length, take } = this.open(MOST_FRAME_BYTES);
    if (length > 0 && length % width === 0) return { length: length / width, take: (count) => take(count * width) };
    take(length);
    throw damagedCheckpoint(this.path, "a part is missing");
  }

  expectEnd(): void {
    this.frame(0);
    if (this.position < this.size) throw damagedCheckpoint(this.path, "it goes on past its end");
  }

  private frame(most: number): ArrayBuffer {
    const { length, take } = this.open(most);
    return take(length);
  }

  private open(most: number) {
    const start = this.position;
    const length = this.wholeNumber();
    if (length > most) throw damagedCheckpoint(this.path, `the part at byte ${start} is too long`);
    const hash = hashAfter(this.digest);
    let left = length;
    const take = (count: number) => {
      const bytes = this.bytes(count);
      hash.update(new Uint8Array(bytes));
      if ((left -= count) > 0) return bytes;
      this.digest = hash.digest();
      if (Buffer.from(this.bytes(DIGEST_BYTES)).equals(this.digest)) return bytes;
      throw damagedCheckpoint(this.path, `the part at byte ${start} fails its checksum`);
    };
    return { length, take };
  }

  private wholeNumber(): number {
    return new DataView(this.bytes(4)).getUint32(0, true);
  }

  private bytes(length: number): ArrayBuffer {
    const cutShort = () => damagedCheckpoint(this.path, `it is cut short at byte ${this.size}`);
    if (length > this.size - this.position) throw cutShort();
    const bytes = new Uint8Array(length);
    for (let done = 0, read; done < length; done += read, this.position += read) {
      if ((read = readSync(this.file, bytes, done, length - done, this.position)) === 0) throw cutShort();
    }
    return bytes.buffer;
  }
}
