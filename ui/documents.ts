/** Documents on the server. What the page uploaded it sends again if the server loses it, as in a restart. */
import type { Questions } from "../lib/server/view/questions.js";
import { NotFound, post, type Reference, save, send } from "./api.js";

interface Upload {
  readonly name: string;
  readonly kind: "file" | "edit";
  readonly body: Blob | string;
  /** What the server calls it now. */
  id: string;
}

const KEPT_EDITS = 20;
/** By the id that each was first given, in the order of their last use. */
const uploads = new Map<string, Upload>();

async function transmit({ name, kind, body }: Omit<Upload, "id">): Promise<string> {
  if (typeof body !== "string") {
    await body
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => Promise.reject(new Error(`${name} has changed or cannot be read. Open it again.`)));
  }
  const request = { method: "POST", headers: { "content-type": "application/octet-stream" }, body };
  const response = await send(`view/documents?${new URLSearchParams({ name, kind })}`, request);
  return ((await response.json()) as { id: string }).id;
}

/** Returns the id of the new document. */
export async function upload(name: string, body: Blob | string, kind: Upload["kind"] = "file"): Promise<string> {
  const id = await transmit({ name, kind, body });
  uploads.set(id, { name, kind, body, id });
  const edits = [...uploads].filter(([, one]) => one.kind === "edit");
  for (const [old] of edits.slice(0, -KEPT_EDITS)) uploads.delete(old);
  return id;
}

async function using<Value>(reference: Reference, call: (current: Reference) => Promise<Value>): Promise<Value> {
  const roles = (["document", "base", "other"] as const).flatMap((role) => {
    const own = uploads.get(reference[role] ?? "");
    if (!own) return [];
    uploads.delete(reference[role]!);
    uploads.set(reference[role]!, own);
    return [[role, own] as const];
  });
  const once = () => call({ ...reference, ...Object.fromEntries(roles.map(([role, { id }]) => [role, id])) });
  return once().catch(async (failure: unknown) => {
    if (!(failure instanceof NotFound) || roles.length === 0) throw failure;
    for (const [, own] of roles) own.id = await transmit(own);
    return once();
  });
}

/** Calls a route that takes a document. */
export const postAbout = <Value>(reference: Reference, path: string, body: object = {}): Promise<Value> =>
  using(reference, (current) => post<Value>(path, { ...current, ...body }));

export const ask = <Name extends keyof Questions>(
  reference: Reference,
  question: Name,
  details: Questions[Name][0] = {},
) => postAbout<Questions[Name][1]>(reference, "view/ask", { question, details });

/** A link cannot carry the token, so the file passes through the page. */
export async function download(reference: Reference, name: string): Promise<void> {
  const response = await using(reference, ({ document }) => send(`view/file?${new URLSearchParams({ document })}`));
  save(name, await response.blob());
}
