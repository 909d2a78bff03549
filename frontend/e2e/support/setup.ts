import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startServer } from "./server";

/** Builds the binary, with the bundle that is in dist, and serves it for the whole run. */
export default async function setup(): Promise<() => Promise<void>> {
  const folder = mkdtempSync(join(tmpdir(), "lockstep-e2e-"));
  const binary = join(folder, process.platform === "win32" ? "lockstep.exe" : "lockstep");
  execFileSync("go", ["build", "-o", binary, "./cmd/lockstep"], { cwd: "..", stdio: "inherit" });
  process.env.LOCKSTEP_BINARY = binary;
  const server = await startServer(join(folder, "data"));
  process.env.LOCKSTEP_URL = server.url;
  return async () => {
    await server.kill();
    rmSync(folder, { recursive: true, force: true });
  };
}
