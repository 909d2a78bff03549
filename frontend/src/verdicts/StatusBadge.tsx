import { Check, CircleDashed, CircleQuestionMark, type IconNode, LoaderCircle, TriangleAlert, X } from "lucide";
import type { VerdictStatus } from "../state/verdicts";
import { Icon } from "../ui/Icon";
import "./StatusBadge.css";

const looks: Record<VerdictStatus, [IconNode, string]> = {
  passed: [Check, "Passed"],
  failed: [X, "Failed"],
  undecided: [CircleQuestionMark, "Undecided"],
  error: [TriangleAlert, "Error"],
  pending: [LoaderCircle, "Checking"],
  unchecked: [CircleDashed, "Not checked"],
};

export function StatusBadge({ status, text }: { status: VerdictStatus; text?: string }) {
  const [icon, word] = looks[status];
  return (
    <span class={`status status-${status}`}>
      <Icon shape={icon} spin={status === "pending"} />
      {text ?? word}
    </span>
  );
}
