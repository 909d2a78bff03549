import { spawn } from "node:child_process";
import { once } from "node:events";

export interface Server {
  url: string;
  kill: () => Promise<void>;
}

/** Starts the real binary on loopback, by default on a free port. */
export async function startServer(data: string, port = "0"): Promise<Server> {
  const child = spawn(process.env.LOCKSTEP_BINARY ?? "", ["serve", "--addr", `127.0.0.1:${port}`, "--data", data]);
  const exited = once(child, "exit");
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    const read = (chunk: Buffer) => {
      output = (output + chunk).slice(-4000);
      const found = /(http:\/\/127\.0\.0\.1:\d+)\D/.exec(output)?.[1];
      if (found) resolve(found);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    exited.then(() => reject(new Error(`The server stopped:\n${output}`)), reject);
  });
  const kill = async () => {
    child.kill("SIGKILL");
    await exited;
  };
  return { url, kill };
}
