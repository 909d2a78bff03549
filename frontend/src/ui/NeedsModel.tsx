import { FileCode } from "lucide";
import type { ComponentChildren } from "preact";
import { showInEditor } from "../state/cursor";
import { errors, processNames, readAgain, reading, upToDate } from "../state/outline";
import { go } from "../state/router";
import { Button } from "./Button";
import { Empty, Failure, Loading } from "./Placeholder";

/** Shows its children once the open project has been read and has a process, and until then says what is missing. */
export function NeedsModel({ children }: { children: ComponentChildren }) {
  const [error] = errors.value;
  if (!reading.value || !upToDate.value) return <Loading text="Reading the model…" />;
  if (reading.value.error)
    return <Failure title="The model was not read" message={reading.value.error.message} retry={readAgain} />;
  if (processNames.value.length > 0) return <>{children}</>;
  if (error) {
    return (
      <Failure title="The model has an error" message={`Line ${error.line}: ${error.message}`}>
        <Button look="primary" onClick={() => showInEditor(error)}>
          Show it in the editor
        </Button>
      </Failure>
    );
  }
  return (
    <Empty icon={FileCode} title="There is no process yet" text="Define one in the editor, such as Clock = tick.Clock;">
      <Button look="primary" onClick={() => go("/edit")}>
        Go to the editor
      </Button>
    </Empty>
  );
}
