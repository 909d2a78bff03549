// Writes the generated files, or with --check only says whether they are up to date.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, sep } from "node:path";
import { bundle } from "./bundle.js";
import { schema, schemaPath } from "./schema.js";

function write(files) {
  rmSync("dist", { recursive: true, force: true });
  for (const [path, content] of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}

function stalePaths(files) {
  const differs = ([path, content]) => !existsSync(path) || !readFileSync(path).equals(Buffer.from(content));
  const present = existsSync("dist") ? readdirSync("dist", { recursive: true }) : [];
  const leftOver = present
    .map((path) => `dist/${path.replaceAll(sep, "/")}`)
    .filter((path) => statSync(path).isFile() && !files.has(path));
  return [...[...files].filter(differs).map(([path]) => path), ...leftOver];
}

const files = await bundle();
files.set(schemaPath, await schema());
if (process.argv.includes("--check")) {
  const stale = stalePaths(files);
  if (stale.length > 0) {
    console.error(`Out of date; run "npm run build" in frontend and commit:\n  ${stale.join("\n  ")}`);
    process.exit(1);
  }
} else {
  write(files);
}
