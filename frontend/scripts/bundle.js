import { readFileSync } from "node:fs";
import { relative, sep } from "node:path";
import { build } from "esbuild";
import { licenseNotices } from "./licenses.js";

const entry = "src/main.tsx";

/** Builds the workbench in memory: a map from each path under dist to its content. */
export async function bundle() {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry, "src/icon.svg"],
    outdir: "dist/assets",
    entryNames: "[name]-[hash]",
    loader: { ".woff2": "file", ".svg": "copy" },
    bundle: true,
    splitting: true,
    format: "esm",
    target: ["chrome111", "firefox115", "safari16.4"],
    minify: true,
    legalComments: "eof",
    metafile: true,
    write: false,
  });
  // The entry's style sheet has all the rules; those of the lazy chunks only repeat some.
  const { script, ...main } = findEntry(metafile);
  const files = new Map(
    outputFiles
      .map((file) => [relative(".", file.path).replaceAll(sep, "/"), file.contents])
      .filter(([path]) => !path.endsWith(".css") || path === main.cssBundle),
  );
  const icon = [...files.keys()].find((path) => path.endsWith(".svg"));
  files.set("dist/index.html", page(script, main, icon));
  files.set("dist/licenses.txt", licenseNotices(Object.keys(metafile.inputs)));
  return files;
}

function findEntry(metafile) {
  const [script, output] = Object.entries(metafile.outputs).find(([, { entryPoint }]) => entryPoint === entry);
  return { script, ...output };
}

function page(script, { cssBundle, imports }, icon) {
  const url = (path) => path.replace("dist/", "");
  const eager = imports.filter(({ kind }) => kind === "import-statement");
  const tags = [
    `<link rel="icon" href="${url(icon)}">`,
    `<link rel="stylesheet" href="${url(cssBundle)}">`,
    ...eager.map(({ path }) => `<link rel="modulepreload" href="${url(path)}">`),
    `<script type="module" src="${url(script)}"></script>`,
  ];
  return readFileSync("src/index.html", "utf8").replace("<!-- bundle -->", tags.join("\n    "));
}
