/** Who may talk to the server. */
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import { BlockList, isIP } from "node:net";
import { misuse } from "../model/diagnostics.js";
import { HttpError } from "./refusal.js";

export interface Access {
  /** The address to listen on. */
  readonly host: string;
  /** A server on loopback that is given none makes its own. */
  readonly token?: string;
  /** Further names under which a server on loopback is reached, as through a proxy. */
  readonly allowedHosts?: readonly string[];
}

const LEAST_TOKEN_LENGTH = 16;

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[(.*)\]$/, "$1");
  return bare === "localhost" || (isIP(bare) !== 0 && LOOPBACK.check(bare, isIP(bare) === 6 ? "ipv6" : "ipv4"));
}

export function checkAccess({ host, token, allowedHosts = [] }: Access): void {
  const remedy = `Set LEAPWAVE_TOKEN to at least ${LEAST_TOKEN_LENGTH} random characters, such as "openssl rand -hex 24" gives.`;
  if (token !== undefined && (token.length < LEAST_TOKEN_LENGTH || /[^!-~]/.test(token)))
    throw misuse(`The token is too short, or holds more than visible ASCII. ${remedy}`);
  const open = [host, ...allowedHosts].find((name) => !isLoopback(name));
  if (token === undefined && open !== undefined)
    throw misuse(`Others can reach a server at ${open}, so it needs a token. ${remedy}`);
}

const urlOf = (text: string) => (URL.canParse(text) ? new URL(text) : undefined);

/** A web page can make a browser call loopback, under the page's origin or under a name that it points there. */
export function refuseStrangers({ host = "", origin, ...headers }: IncomingHttpHeaders, access: Access): void {
  const own = /^[\w.:[\]-]+$/.test(host) ? urlOf(`http://${host}`) : undefined;
  const isAllowed = (name = "") => access.allowedHosts?.some((allowed) => allowed.toLowerCase() === name);
  if (isLoopback(access.host) && !(own && (isLoopback(own.hostname) || isAllowed(own.hostname))))
    throw new HttpError("forbidden", "The Host header names another machine. Behind a proxy, give --allow-host.");
  const page = origin === undefined ? undefined : urlOf(origin);
  const isOwnPage = page !== undefined && (page.host === own?.host || isAllowed(page.hostname));
  const isEmbedded =
    /^(cross|same)-site$/.test(String(headers["sec-fetch-site"])) && headers["sec-fetch-dest"] !== "document";
  if ((origin !== undefined && !isOwnPage) || isEmbedded)
    throw new HttpError("forbidden", "Pages from other origins may not use this server.");
}

const digestOf = (text: string) => createHash("sha256").update(text).digest();

export function requireToken({ authorization = "" }: IncomingHttpHeaders, token: string): void {
  if (timingSafeEqual(digestOf(authorization.replace(/^bearer +/i, "")), digestOf(token))) return;
  const remedy = `Set LEAPWAVE_TOKEN to the server's. One that it made itself is in the file "token" of its data folder.`;
  throw new HttpError("unauthorized", `The token is missing or wrong. ${remedy}`);
}
