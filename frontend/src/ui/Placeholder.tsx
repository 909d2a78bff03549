import { CircleAlert, type IconNode, LoaderCircle, RotateCw } from "lucide";
import type { ComponentChildren } from "preact";
import { capitalize } from "../lib/words";
import { Button } from "./Button";
import { Icon } from "./Icon";
import "./Placeholder.css";

interface EmptyProps {
  icon: IconNode;
  title: string;
  text: string;
  children?: ComponentChildren;
}

/** Stands where there is nothing to show yet, and says what to do about it. */
export function Empty({ icon, title, text, children }: EmptyProps) {
  return (
    <div class="placeholder">
      <span class="placeholder-icon">
        <Icon shape={icon} />
      </span>
      <h2>{title}</h2>
      <p class="muted">{text}</p>
      {children && <div class="row">{children}</div>}
    </div>
  );
}

export function Loading({ text, children }: { text: string; children?: ComponentChildren }) {
  return (
    <div class="placeholder placeholder-loading" role="status">
      <p class="muted">
        <Icon shape={LoaderCircle} spin /> {text}
      </p>
      {children}
    </div>
  );
}

interface FailureProps {
  title: string;
  message: string;
  retry?: () => void;
  children?: ComponentChildren;
}

export function Failure({ title, message, retry, children }: FailureProps) {
  return (
    <div class="placeholder-failure" role="alert">
      <Empty icon={CircleAlert} title={title} text={capitalize(message)}>
        {retry && (
          <Button icon={RotateCw} onClick={retry}>
            Try again
          </Button>
        )}
        {children}
      </Empty>
    </div>
  );
}
