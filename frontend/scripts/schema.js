import { pathToFileURL } from "node:url";
import openapiTS, { astToString } from "openapi-typescript";

export const schemaPath = "src/api/schema.ts";

/** The API's types, from the one place where they are written down. */
export async function schema() {
  const types = await openapiTS(pathToFileURL("../server/openapi.yaml"), {
    rootTypes: true,
    rootTypesNoSchemaPrefix: true,
  });
  return `// Generated from server/openapi.yaml by "npm run build". Do not edit.\n\n${astToString(types)}`;
}
