/** The files that the viewer may look at. A page names one by an id, and never by a path. */
import { readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { RESULT } from "../files.js";
import type { Jobs } from "../jobs.js";
import { HttpError } from "../refusal.js";
import type { Start } from "./questions.js";

const EXAMPLES = ["ring-2d.json", "nanodisk.json", "gold-sphere.json"];
/** Past either of these, the uploads that were used longest ago are dropped. */
const KEPT = { files: 200, uploadLimits: 4 };

const examplePath = (name: string) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));

export class Documents {
  /** The bytes of each, in the order of their last use. */
  private readonly uploads = new Map<string, number>();
  private examples?: Start["examples"];

  constructor(
    private readonly jobs: Jobs,
    private readonly opened?: string,
  ) {}

  async start(): Promise<Start> {
    this.examples ??= EXAMPLES.map((name) => ({
      id: `example:${name}`,
      title: JSON.parse(readFileSync(examplePath(name), "utf8")).attrs.title,
    }));
    // An editor may remove the file for a moment as it saves.
    const status = this.opened === undefined ? undefined : await stat(this.opened).catch(() => undefined);
    const opened = status ? { name: basename(this.opened!), stamp: `${status.mtimeMs}-${status.size}` } : null;
    return { opened, examples: this.examples };
  }

  /** Takes over a received file, and returns its id. */
  keep(received: string): string {
    const name = `view-${basename(received)}`;
    renameSync(received, this.uploadPath(name));
    this.uploads.set(name, statSync(this.uploadPath(name)).size);
    const bytes = () => [...this.uploads.values()].reduce((sum, size) => sum + size, 0);
    for (const oldest of this.uploads.keys()) {
      if (this.uploads.size <= KEPT.files && bytes() <= KEPT.uploadLimits * this.jobs.limits.upload) break;
      this.uploads.delete(oldest);
      rmSync(this.uploadPath(oldest), { force: true });
    }
    return `upload:${name}`;
  }

  pathOf(id: string): string {
    const [kind, name] = id.split(":");
    const size = this.uploads.get(name);
    if (kind === "opened" && this.opened !== undefined) return this.opened;
    if (kind === "example" && EXAMPLES.includes(name)) return examplePath(name);
    if (kind === "input" || kind === "result") {
      const job = this.jobs.find(name ?? "");
      return this.jobs.files.pathOf(job.id, kind === "input" ? job.input : RESULT);
    }
    if (kind !== "upload" || size === undefined)
      throw new HttpError("not_found", "The server no longer has this file. Open it again.");
    this.uploads.delete(name);
    this.uploads.set(name, size);
    return this.uploadPath(name);
  }

  private uploadPath(name: string): string {
    return join(this.jobs.files.root, "uploads", name);
  }
}
