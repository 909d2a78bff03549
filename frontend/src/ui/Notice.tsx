import { CircleAlert, type IconNode, Info, TriangleAlert } from "lucide";
import type { ComponentChildren } from "preact";
import { Icon } from "./Icon";
import "./Notice.css";

const icons = { info: Info, warn: TriangleAlert, bad: CircleAlert };

interface Props {
  tone?: keyof typeof icons;
  icon?: IconNode;
  children: ComponentChildren;
}

export function Notice({ tone = "info", icon = icons[tone], children }: Props) {
  return (
    <div class={`notice notice-${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon shape={icon} />
      <div>{children}</div>
    </div>
  );
}
