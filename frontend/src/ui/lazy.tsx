import type { FunctionComponent } from "preact";
import { useTask } from "../lib/useTask";
import { Failure, Loading } from "./Placeholder";

export type Lazy = FunctionComponent & { preload?: () => void };

/** A component whose code is fetched when it is first shown. */
export function lazy(load: () => Promise<FunctionComponent>): Lazy {
  let Loaded: FunctionComponent | undefined;
  const Component = () => {
    const { error } = useTask(async () => {
      Loaded = await load();
    }, []);
    if (Loaded) return <Loaded />;
    if (!error) return <Loading text="Loading…" />;
    const message = "The server is out of reach or has been updated. Your work is saved in this browser.";
    return <Failure title="This part did not load" message={message} retry={() => location.reload()} />;
  };
  // A failure shows when the component does.
  return Object.assign(Component, { preload: () => void load().catch(() => undefined) });
}
