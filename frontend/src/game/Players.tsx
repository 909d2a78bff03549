import { Eye } from "lucide";
import type { Role, StateMessage } from "../api/schema";
import { capitalize } from "../lib/words";
import { Icon } from "../ui/Icon";
import { roleIcons, roles } from "./roles";
import type { Session } from "./Session";
import "./roles.css";
import "./Players.css";

/** Who has each seat, and who is there. */
export function Players({ session, state }: { session: Session; state: StateMessage }) {
  const presence = session.connection.value === "open" ? session.presence.value : undefined;
  const who = (role: Role) => {
    if (state.players[role] === "computer") return "computer";
    if (role === state.seat) return "you";
    if (!presence) return "unknown";
    return presence[role] > 0 ? "connected" : "not connected";
  };
  return (
    <ul class="players" aria-label="Players">
      {roles.map((role) => (
        <li key={role}>
          <strong class={`role-${role}`}>
            <Icon shape={roleIcons[role]} /> {capitalize(role)}
          </strong>{" "}
          {who(role)}
        </li>
      ))}
      {presence && presence.watchers > 0 && (
        <li>
          <Icon shape={Eye} /> {presence.watchers} watching
        </li>
      )}
    </ul>
  );
}
