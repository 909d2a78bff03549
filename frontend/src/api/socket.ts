import { api } from "./client";
import { hasStatus } from "./http";
import type { ClientMessage, ServerMessage } from "./schema";

/** "gone" is final: the server knows no such game or seat. */
export type Connection = "connecting" | "open" | "reconnecting" | "gone";

interface Listener {
  onMessage: (message: ServerMessage) => void;
  onConnection: (connection: Connection) => void;
}

const firstDelay = 400;
const longestDelay = 8000;
const longestSilence = 20_000;

/** A game's websocket, which reconnects by itself. */
export class GameSocket {
  private socket?: WebSocket;
  private timer?: number;
  private delay = firstDelay;
  private readonly life = new AbortController();

  constructor(
    private readonly id: string,
    private readonly seat: string,
    private readonly listener: Listener,
  ) {
    const { signal } = this.life;
    addEventListener("online", () => this.connect(), { signal });
    // A socket may take minutes to notice that the network has gone.
    addEventListener("offline", () => this.lost(), { signal });
    this.connect();
  }

  send(message: ClientMessage): void {
    if (this.socket?.readyState !== WebSocket.OPEN) return;
    this.socket.send(JSON.stringify(message));
    // Every message is answered. After a phone has slept, silence is the only sign that the socket is dead.
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.lost(), longestSilence);
  }

  close(): void {
    this.life.abort();
    this.drop();
  }

  private connect(): void {
    this.drop();
    const url = new URL(`api/games/${encodeURIComponent(this.id)}/ws?presence=true`, location.href);
    url.protocol = url.protocol.replace("http", "ws");
    if (this.seat) url.searchParams.set("seat", this.seat);
    this.socket = new WebSocket(url);
    this.socket.onopen = () => this.listener.onConnection("open");
    this.socket.onclose = () => this.lost();
    this.socket.onmessage = (event) => {
      clearTimeout(this.timer);
      this.delay = firstDelay;
      this.listener.onMessage(JSON.parse(event.data));
    };
  }

  private drop(): void {
    clearTimeout(this.timer);
    if (!this.socket) return;
    this.socket.onclose = null;
    this.socket.close();
    this.socket = undefined;
  }

  private lost(): void {
    this.drop();
    this.listener.onConnection("reconnecting");
    // Spread out, so that a whole class does not come back in the same instant.
    this.timer = setTimeout(() => this.retry(), this.delay * (0.5 + Math.random()));
    this.delay = Math.min(2 * this.delay, longestDelay);
  }

  /** A browser is not told why a handshake failed, so ask over HTTP first. */
  private async retry(): Promise<void> {
    const error = await api.game(this.id, this.seat).then(
      () => undefined,
      (error: unknown) => error,
    );
    if (this.life.signal.aborted || this.socket) return;
    if (hasStatus(error, 403, 404)) this.listener.onConnection("gone");
    else if (error) this.lost();
    else this.connect();
  }
}
