import { api } from "../api/client";
import { useJob } from "../lib/useJob";
import { useTask } from "../lib/useTask";
import { enterGame } from "../state/games";
import { adoptProject } from "../state/projects";
import { go, route } from "../state/router";
import { Failure, Loading } from "../ui/Placeholder";
import { Working } from "../ui/Working";

/** Copies a shared model into a project, and goes on to the editor. */
export function OpenShare() {
  const { error, retry } = useTask(async (signal) => {
    const { title, source } = await api.share(route.value.id);
    if (signal.aborted) return;
    adoptProject(title || "Shared model", source);
    go("/edit", { replace: true });
  }, []);
  return error ? (
    <Failure title="This link did not open" message={error.message} retry={retry} />
  ) : (
    <Loading text="Fetching the model…" />
  );
}

/** Starts a fresh game with a challenge's set-up, and goes on to it. */
export function OpenChallenge() {
  const job = useJob(
    async (watch) => enterGame(await api.acceptChallenge(route.value.id, watch), undefined, { replace: true }),
    [],
  );
  if (job.error) return <Failure title="This challenge did not start" message={job.error.message} retry={job.retry} />;
  return <Working text="Starting your game…" job={job} />;
}
