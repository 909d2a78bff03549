import { Check, FilePlus, FolderOpen, Trash2, Undo2 } from "lucide";
import { useState } from "preact/hooks";
import { closeDialog } from "../state/dialogs";
import { pickFiles } from "../state/files";
import {
  changeProject,
  createProject,
  deleteProject,
  openProject,
  type Project,
  projectId,
  projects,
  storeProject,
  title,
} from "../state/projects";
import { go, route } from "../state/router";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { Icon } from "../ui/Icon";
import { Notice } from "../ui/Notice";
import { views } from "./views";
import "./ProjectsDialog.css";

export function newProject(): void {
  createProject("Untitled", "");
  closeDialog();
  go("/edit");
}

function switchTo({ id }: Project): void {
  openProject(id);
  closeDialog();
  if (!views.get(route.value.view)?.needsProject) go("/edit");
}

export function ProjectsDialog() {
  const [deleted, setDeleted] = useState<Project[]>([]);
  const remove = (project: Project) => {
    deleteProject(project.id);
    setDeleted([...deleted, project]);
  };
  const restore = (project: Project) => {
    storeProject(project);
    setDeleted(deleted.filter((other) => other !== project));
  };
  const openFile = () => {
    closeDialog();
    pickFiles();
  };
  return (
    <Dialog title="Projects" onClose={closeDialog}>
      {projectId.value && (
        <label class="field">
          <span class="field-label">Name of this project</span>
          <input
            class="input"
            value={title.value}
            maxLength={100}
            onInput={(event) => changeProject({ title: event.currentTarget.value })}
          />
        </label>
      )}
      <ul class="projects">
        {projects.value.map((project) => (
          <ProjectRow key={project.id} project={project} onDelete={() => remove(project)} />
        ))}
      </ul>
      {deleted.map((project) => (
        <Notice key={project.id} icon={Undo2}>
          “{project.title}” is deleted.{" "}
          <button type="button" class="link" onClick={() => restore(project)}>
            Bring it back
          </button>
        </Notice>
      ))}
      <div class="row">
        <Button look="primary" icon={FilePlus} onClick={newProject}>
          New project
        </Button>
        <Button icon={FolderOpen} onClick={openFile}>
          Open a file
        </Button>
      </div>
      <p class="muted small">Projects are kept in this browser only. Download or share one to take it elsewhere.</p>
    </Dialog>
  );
}

function ProjectRow({ project, onDelete }: { project: Project; onDelete: () => void }) {
  const open = project.id === projectId.value;
  const name = project.title || "Untitled";
  return (
    <li>
      <button type="button" class="projects-open" aria-current={open} onClick={() => switchTo(project)}>
        <Icon shape={Check} />
        <span>{name}</span>
        <time class="muted small">
          {new Date(project.changed).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })}
        </time>
      </button>
      <Button look="quiet" icon={Trash2} label={`Delete ${name}`} onClick={onDelete} />
    </li>
  );
}
