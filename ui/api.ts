/** The page's calls to its server. */
import { createParser } from "eventsource-parser";
import { unpack } from "../lib/plot/draw/wire.js";
import type { Refusal } from "../lib/remote/api.js";
import type { Questions } from "../lib/server/view/questions.js";

/** A document on the server. `stamp` tells apart the saves of one file. */
export interface Reference {
  readonly document: string;
  readonly base?: string;
  readonly other?: string;
  readonly stamp?: string;
}

const TOKEN = "leapwave-token";

export class NeedsToken extends Error {}

export const setToken = (token: string): void => sessionStorage.setItem(TOKEN, token);

/** `leapwave view` gives the token in the address, where it should not stay. */
function takeToken(): void {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (!token) return;
  setToken(token);
  history.replaceState(null, "", location.pathname + location.search);
}
takeToken();
addEventListener("hashchange", takeToken);

export async function send(path: string, request: RequestInit = {}): Promise<Response> {
  const token = sessionStorage.getItem(TOKEN);
  const headers = { ...request.headers, ...(token ? { authorization: `Bearer ${token}` } : {}) };
  const response = await fetch(path, { ...request, headers }).catch(() => {
    throw new Error("The server does not answer. Is leapwave still running?");
  });
  if (response.ok) return response;
  const refusal = (await response.json().catch(() => undefined)) as Refusal | undefined;
  const [first] = refusal?.errors ?? [];
  throw new (response.status === 401 ? NeedsToken : Error)(
    first ? `${first.message} ${first.remedy ?? ""}` : `Status ${response.status}.`,
  );
}

const read = async <Value>(response: Promise<Response>) => unpack<Value>(await (await response).text());

export const get = <Value>(path: string): Promise<Value> => read(send(path));

export const post = <Value>(path: string, body: object = {}): Promise<Value> =>
  read(send(path, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) }));

export const ask = <Name extends keyof Questions>(
  reference: Reference,
  question: Name,
  details: Questions[Name][0] = {},
) => post<Questions[Name][1]>("view/ask", { ...reference, question, details });

/** Returns the id of the new document. */
export async function upload(name: string, body: Blob | string): Promise<string> {
  const request = { method: "POST", headers: { "content-type": "application/octet-stream" }, body };
  return (await read<{ id: string }>(send(`view/documents?${new URLSearchParams({ name })}`, request))).id;
}

/** Resolves when the stream ends. */
export async function listen(
  path: string,
  signal: AbortSignal,
  onEvent: (event: string, data: unknown) => void,
): Promise<void> {
  const parser = createParser({ onEvent: ({ event = "", data }) => onEvent(event, unpack(data)) });
  const reader = (await send(path, { signal })).body!.pipeThrough(new TextDecoderStream()).getReader();
  for (let piece; !(piece = await reader.read()).done;) parser.feed(piece.value);
}

function follow(href: string, name: string): void {
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

export function save(name: string, contents: Blob | string): void {
  const url = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  follow(url, name);
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** A link cannot carry a token, so with one the file passes through the page. */
export async function download(document: string, name: string): Promise<void> {
  const path = `view/file?${new URLSearchParams({ document })}`;
  if (sessionStorage.getItem(TOKEN)) save(name, await (await send(path)).blob());
  else follow(path, name);
}
