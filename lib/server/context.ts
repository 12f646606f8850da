import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from "fastify";
import type { ZodTypeProvider } from "fastify-type-provider-zod";
import type { Jobs } from "./jobs.js";
import type { Checker } from "./processes/checker.js";
import type { Streams } from "./streams.js";

export type App = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypeProvider
>;

/** Sees that queued jobs get run. */
export interface Dispatcher {
  /** Why jobs cannot start now, if they cannot. */
  readonly trouble?: string;
  /** Called once the server listens. */
  start(): void;
  /** Returns once running jobs are safe. */
  stop(): Promise<void>;
}

/** What the routes and the dispatchers work with. */
export interface Context {
  readonly jobs: Jobs;
  readonly streams: Streams;
  readonly checker: Checker;
  readonly log: FastifyBaseLogger;
  /** Seconds between checkpoints. */
  readonly interval: number;
}
