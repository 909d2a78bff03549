import { CircleAlert, Info, X } from "lucide";
import { dismiss, toasts } from "../state/toasts";
import { Button } from "../ui/Button";
import { Icon } from "../ui/Icon";
import "./Toasts.css";

export function Toasts() {
  return (
    <section class="toasts" aria-label="Messages" aria-live="polite">
      {toasts.value.map((toast) => (
        <div key={toast.text} class={toast.failure ? "toast toast-failure" : "toast"}>
          <Icon shape={toast.failure ? CircleAlert : Info} />
          <p>{toast.text}</p>
          <Button look="quiet" icon={X} label="Dismiss" onClick={() => dismiss(toast)} />
        </div>
      ))}
    </section>
  );
}
