import swagger from "@fastify/swagger";
import { jsonSchemaTransform } from "fastify-type-provider-zod";
import { SOLVER_VERSION } from "../../runtime/version.js";
import type { App } from "../context.js";

/** Describes the routes that are added after it. */
export async function describeRoutes(app: App): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: "3.1.0",
      info: { title: "leapwave", version: SOLVER_VERSION, description: "Runs Tidy3D simulation files as jobs." },
      components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } },
      security: [{ token: [] }],
    },
    transform(route) {
      const described = jsonSchemaTransform(route);
      const consumes = route.route.config?.upload;
      const body = { type: "string", format: "binary", description: "A simulation file." };
      return consumes ? { ...described, schema: { ...described.schema, consumes, body } } : described;
    },
  });
  app.get("/openapi.json", { schema: { hide: true } }, () => app.swagger());
}
