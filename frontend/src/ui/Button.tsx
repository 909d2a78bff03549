import { type IconNode, LoaderCircle } from "lucide";
import type { ComponentProps } from "preact";
import { useState } from "preact/hooks";
import { classes } from "../lib/classes";
import { toastError } from "../state/toasts";
import { Icon } from "./Icon";
import "./Button.css";

export interface ButtonProps extends Omit<ComponentProps<"button">, "onClick" | "icon" | "class"> {
  look?: "primary" | "plain" | "quiet";
  icon?: IconNode;
  /** The name of a button that shows only its icon. */
  label?: string;
  /** While a returned promise is pending the button is busy, and a failure is shown as a toast. */
  onClick?: () => unknown;
}

export function Button({ look = "plain", icon, label, onClick, children, ...rest }: ButtonProps) {
  const [busy, setBusy] = useState(false);
  const click = () => {
    const result = busy ? undefined : onClick?.();
    if (!(result instanceof Promise)) return;
    setBusy(true);
    result.catch(toastError).finally(() => setBusy(false));
  };
  return (
    <button
      type="button"
      class={classes("button", `button-${look}`, !children && "button-square")}
      aria-label={label}
      title={label}
      aria-busy={busy || undefined}
      onClick={click}
      {...rest}
    >
      {icon && <Icon shape={busy ? LoaderCircle : icon} spin={busy} />}
      {children}
    </button>
  );
}
