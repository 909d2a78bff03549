import type { IconNode } from "lucide";
import { useEffect, useRef, useState } from "preact/hooks";
import { toastError } from "../state/toasts";
import { Button, type ButtonProps } from "./Button";
import { Icon } from "./Icon";
import "./Menu.css";

export interface MenuItem {
  label: string;
  icon?: IconNode;
  note?: string;
  run: () => unknown;
}

const arrowSteps: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

/** A button that opens a list of commands. */
export function Menu({ items, ...button }: ButtonProps & { items: MenuItem[] }) {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const entries = () => [...(root.current?.querySelectorAll<HTMLElement>("[role=menuitem]") ?? [])];

  useEffect(() => {
    if (!open) return undefined;
    entries()[0]?.focus();
    const closeIfOutside = (event: Event) => root.current?.contains(event.target as Node) || setOpen(false);
    addEventListener("pointerdown", closeIfOutside);
    return () => removeEventListener("pointerdown", closeIfOutside);
  }, [open]);

  const close = () => {
    root.current?.querySelector("button")?.focus();
    setOpen(false);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === "Escape" || event.key === "Tab") close();
    const step = arrowSteps[event.key];
    if (!step) return;
    event.preventDefault();
    const all = entries();
    all.at((all.indexOf(event.target as HTMLElement) + step) % all.length)?.focus();
  };
  const choose = (item: MenuItem) => {
    close();
    Promise.resolve().then(item.run).catch(toastError);
  };

  return (
    <div class="menu" ref={root}>
      <Button {...button} aria-haspopup="menu" aria-expanded={open} onClick={() => setOpen(!open)} />
      {open && (
        <div class="menu-list" role="menu" onKeyDown={onKeyDown}>
          {items.map((item) => (
            <button key={item.label} type="button" role="menuitem" tabIndex={-1} onClick={() => choose(item)}>
              {item.icon && <Icon shape={item.icon} />}
              {item.label}
              {item.note && <code>{item.note}</code>}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
