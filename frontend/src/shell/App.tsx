import { Compass, FolderOpen } from "lucide";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { useTask } from "../lib/useTask";
import { messageOf } from "../lib/words";
import { showDialog } from "../state/dialogs";
import { projectId, unsaved } from "../state/projects";
import { go, route } from "../state/router";
import { start } from "../state/visit";
import { Button } from "../ui/Button";
import { Notice } from "../ui/Notice";
import { Empty, Failure, Loading } from "../ui/Placeholder";
import { Dialogs } from "./Dialogs";
import { DropZone } from "./DropZone";
import { Header } from "./Header";
import { newProject } from "./ProjectsDialog";
import { Toasts } from "./Toasts";
import { views } from "./views";
import "./App.css";

export function App() {
  const startup = useTask(start, []);
  const { view, id, query } = route.value;
  const main = useRef<HTMLElement>(null);

  useEffect(() => {
    views.get(view)?.Component.preload?.();
    document.title = `${views.get(view)?.title ?? "Not found"} · Lockstep`;
    main.current?.scrollTo(0, 0);
    // The button that led here is gone, and the keyboard should not have to start over.
    if (startup.value && document.activeElement === document.body) main.current?.focus();
  }, [view, id]);

  return (
    <div class="app">
      <Header />
      {unsaved.value && (
        <Notice tone="bad">
          This browser cannot store the project, so a reload would lose your changes. Download it to keep them.
        </Notice>
      )}
      <main ref={main} tabIndex={-1}>
        {startup.error ? (
          <Failure title="Lockstep did not start" message={startup.error.message} retry={startup.retry} />
        ) : (
          <CurrentView key={`${view}/${id}?${query}`} ready={startup.value === true} />
        )}
      </main>
      <Dialogs />
      <DropZone />
      <Toasts />
    </div>
  );
}

function CurrentView({ ready }: { ready: boolean }) {
  const [crash, recover] = useErrorBoundary((error) => console.error(error));
  const view = views.get(route.value.view);
  if (crash) return <Failure title="This view ran into a fault" message={messageOf(crash)} retry={recover} />;
  if (!ready) return <Loading text="Loading…" />;
  if (!view) {
    return (
      <Empty icon={Compass} title="There is no such page" text="The link may have been cut short.">
        <Button onClick={() => go("/edit")}>Go to the editor</Button>
      </Empty>
    );
  }
  if (view.needsProject && !projectId.value) {
    return (
      <Empty
        icon={FolderOpen}
        title="No project is open"
        text="Start from an example or an empty page, or drop a file here."
      >
        <Button look="primary" onClick={() => showDialog("gallery")}>
          Browse examples
        </Button>
        <Button onClick={newProject}>New project</Button>
      </Empty>
    );
  }
  return <view.Component key={view.needsProject ? projectId.value : ""} />;
}
