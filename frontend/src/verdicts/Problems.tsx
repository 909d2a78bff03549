import { CircleAlert, Info, TriangleAlert } from "lucide";
import { capitalize, count } from "../lib/words";
import { showInEditor } from "../state/cursor";
import { outline } from "../state/outline";
import { Icon } from "../ui/Icon";
import "./Problems.css";

const icons = { error: CircleAlert, warning: TriangleAlert, note: Info, hint: Info };
const mostListed = 20;

/** The diagnostics of the open project, each a link to its place. */
export function Problems() {
  const all = outline.value?.diagnostics.filter(({ severity }) => severity !== "hint") ?? [];
  if (all.length === 0) return null;
  return (
    <ul class="problems" aria-label="Problems">
      {all.slice(0, mostListed).map((problem) => (
        <li key={`${problem.line}:${problem.column}:${problem.message}`}>
          <button type="button" class={`problem problem-${problem.severity}`} onClick={() => showInEditor(problem)}>
            <Icon shape={icons[problem.severity]} />
            <span>
              <strong>
                {capitalize(problem.severity)}
                {problem.line > 0 && ` in line ${problem.line}`}:
              </strong>{" "}
              {problem.message}
            </span>
          </button>
        </li>
      ))}
      {all.length > mostListed && <li class="muted small">And {count(all.length - mostListed, "other")}.</li>}
    </ul>
  );
}
