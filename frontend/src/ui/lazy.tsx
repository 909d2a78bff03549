import type { FunctionComponent } from "preact";
import { useTask } from "../lib/useTask";
import { Failure, Loading } from "./Placeholder";

/** A component whose code is fetched when it is first shown. */
export function lazy<P extends object>(load: () => Promise<FunctionComponent<P>>): FunctionComponent<P> {
  let Loaded: FunctionComponent<P> | undefined;
  return (props) => {
    const { error } = useTask(async () => {
      Loaded = await load();
    }, []);
    if (Loaded) return <Loaded {...props} />;
    if (!error) return <Loading text="Loading…" />;
    const message = "The server is out of reach or has been updated. Your work is saved in this browser.";
    return <Failure title="This part did not load" message={message} retry={() => location.reload()} />;
  };
}
