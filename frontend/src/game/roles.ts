import { type IconNode, Shield, Sword } from "lucide";
import type { Role } from "../api/schema";

export const roles: Role[] = ["attacker", "defender"];
export const roleIcons: Record<Role, IconNode> = { attacker: Sword, defender: Shield };

export function otherRole(role: Role): Role {
  return role === "attacker" ? "defender" : "attacker";
}
