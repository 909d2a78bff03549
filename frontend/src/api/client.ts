import { send, type Watch } from "./http";
import type { Example, GameRequest, Imported, NewGame, paths, RelationInfo, Share } from "./schema";

type Json<T> = T extends { content: { "application/json": infer Value } } ? Value : never;
type Post<P extends keyof paths> = NonNullable<paths[P]["post"]>;
type Answer<Responses> = Json<Responses[keyof Responses & (200 | 201)]>;

function post<P extends keyof paths>(path: P) {
  return (body: Json<Post<P>["requestBody"]>, watch?: Watch) =>
    send<Answer<Post<P>["responses"]>>("POST", path, body as object, watch);
}

const escaped = encodeURIComponent;

/** The server's operations. It answers every question about a model: the browser only shows the answers. */
export const api = {
  outline: post("/api/outline"),
  complete: post("/api/complete"),
  hover: post("/api/hover"),
  format: post("/api/format"),
  check: post("/api/check"),
  compare: post("/api/compare"),
  spectrum: post("/api/spectrum"),
  graph: post("/api/graph"),
  steps: post("/api/steps"),
  derive: post("/api/derive"),
  export: post("/api/export"),
  createShare: post("/api/shares"),
  createGame: post("/api/games"),
  relations: () => send<RelationInfo[]>("GET", "/api/relations"),
  examples: () => send<Example[]>("GET", "/api/examples"),
  import: (file: File) => send<Imported>("POST", `/api/import?name=${escaped(file.name)}`, file),
  share: (id: string) => send<Share>("GET", `/api/shares/${escaped(id)}`),
  acceptChallenge: (id: string, watch?: Watch) =>
    send<NewGame>("POST", `/api/shares/${escaped(id)}/games`, undefined, watch),
  game: (id: string, seat: string) =>
    send<GameRequest>("GET", `/api/games/${escaped(id)}${seat && `?seat=${escaped(seat)}`}`),
};
