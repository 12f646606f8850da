import { send } from "@fastify/send";
import type { FastifyReply } from "fastify";
import { HttpError } from "../refusal.js";

/** Answers with a file in a folder, or a range of it. A name cannot lead out of the folder. */
export async function sendFile(reply: FastifyReply, folder: string, name: string): Promise<FastifyReply> {
  const { type, statusCode, headers, stream } = await send(reply.request.raw, encodeURI(name), { root: folder });
  if (type === "file") return reply.code(statusCode).headers(headers).send(stream);
  if (statusCode !== 412 && statusCode !== 416) throw new HttpError("not_found", "There is no such file.");
  if (headers["Content-Range"]) reply.header("content-range", headers["Content-Range"]);
  throw new HttpError("invalid", "The file does not meet the range or the condition of the request.", statusCode);
}
