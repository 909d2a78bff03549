import { batch, computed, signal } from "@preact/signals";
import type {
  HintMessage,
  Move,
  MovesMessage,
  PresenceMessage,
  ReviewMessage,
  ServerMessage,
  StateMessage,
} from "../api/schema";
import { type Connection, GameSocket } from "../api/socket";
import { toastError } from "../state/toasts";

/** How long a position is shown before the computer's move replaces it, in milliseconds. */
const computerPause = 450;
/** Older positions than this many are skipped. The log has them all. */
const longestBacklog = 12;

/** One browser's side of a game: what the server has said, and what the user is looking at. */
export class Session {
  readonly connection = signal<Connection>("connecting");
  readonly state = signal<StateMessage | undefined>(undefined);
  readonly presence = signal<PresenceMessage | undefined>(undefined);
  readonly hint = signal<HintMessage | undefined>(undefined);
  readonly review = signal<ReviewMessage | undefined>(undefined);
  /** The answer to a search among more moves than a state lists. */
  readonly found = signal<MovesMessage | undefined>(undefined);
  /** The moves that a click in a graph could mean. */
  readonly narrowed = signal<Move[] | undefined>(undefined);
  readonly preview = signal<Move | undefined>(undefined);
  /** Set while the user looks at an earlier position. */
  private readonly pastPly = signal<number | undefined>(undefined);
  private readonly waiting = signal(false);

  readonly shownPly = computed(() => this.pastPly.value ?? this.state.value?.ply ?? 0);
  readonly lookingBack = computed(() => this.pastPly.value !== undefined);
  readonly myTurn = computed(
    () => Boolean(this.state.value?.seat) && this.state.value?.turn === this.state.value?.seat,
  );
  readonly ready = computed(() => this.connection.value === "open" && !this.waiting.value);
  /** The legal moves of the position that is shown, whoever has to choose. */
  readonly moves = computed(() =>
    this.lookingBack.value ? [] : (this.found.value?.moves ?? this.state.value?.moves ?? []),
  );

  private readonly socket: GameSocket;
  private readonly queue: StateMessage[] = [];
  private timer?: number;

  constructor(id: string, seat: string) {
    this.socket = new GameSocket(id, seat, {
      onMessage: (message) => batch(() => this.receive(message)),
      onConnection: (connection) => {
        this.connection.value = connection;
      },
    });
  }

  close(): void {
    clearTimeout(this.timer);
    this.socket.close();
  }

  move({ id }: Move): void {
    if (this.myTurn.value) this.change((ply) => this.socket.send({ type: "move", ply, move: id }));
  }

  /** Makes the move if there is only one, and else lists just these. */
  chooseAmong(moves: Move[]): void {
    const [first] = moves;
    if (first && moves.length === 1) this.move(first);
    else this.narrowed.value = first && moves;
  }

  undo(): void {
    if (this.state.value?.can_undo) this.change((ply) => this.socket.send({ type: "undo", ply }));
  }

  resign(): void {
    this.socket.send({ type: "resign" });
  }

  askForHint(): void {
    if (this.myTurn.value) this.socket.send({ type: "hint" });
  }

  search(filter: string): void {
    this.socket.send({ type: "moves", filter });
  }

  seek(ply: number): void {
    this.pastPly.value = ply === this.state.value?.ply ? undefined : ply;
  }

  /** Sends a command that the next state answers, and allows no other until then. */
  private change(send: (ply: number) => void): void {
    if (!this.ready.value || !this.state.value || this.queue.length > 0) return;
    this.waiting.value = true;
    send(this.state.value.ply);
  }

  private receive(message: ServerMessage): void {
    const ply = this.state.value?.ply;
    if (message.type === "state") this.enqueue(message);
    if (message.type === "presence") this.presence.value = message;
    if (message.type === "review") this.review.value = message;
    if (message.type === "hint" && message.ply === ply) this.hint.value = message;
    if (message.type === "moves" && message.ply === ply) this.found.value = message;
    if (message.type === "error") {
      this.waiting.value = false;
      toastError(message.message);
    }
  }

  private enqueue(state: StateMessage): void {
    this.queue.push(state);
    if (this.timer === undefined) this.showNext();
  }

  /** The computer answers at once, so its moves are held back long enough to be seen apart. */
  private showNext(): void {
    this.timer = undefined;
    const state = this.queue.splice(0, Math.max(1, this.queue.length - longestBacklog)).at(-1);
    if (!state) return;
    batch(() => this.show(state));
    // A long series of them goes by faster.
    const pause = computerPause * Math.min(1, 6 / (this.queue.length + 1));
    if (state.turn && state.players[state.turn] === "computer") this.timer = setTimeout(() => this.showNext(), pause);
  }

  private show(state: StateMessage): void {
    this.state.value = state;
    this.waiting.value = false;
    for (const stale of [this.hint, this.review, this.found, this.narrowed, this.preview]) stale.value = undefined;
    if ((this.pastPly.value ?? 0) >= state.ply || state.seat) this.pastPly.value = undefined;
    if (!state.turn) this.socket.send({ type: "review" });
  }
}
