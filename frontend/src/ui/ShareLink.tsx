import { api } from "../api/client";
import type { Share } from "../api/schema";
import { useTask } from "../lib/useTask";
import { linkTo } from "../state/router";
import { CopyField } from "./CopyField";
import { Failure, Loading } from "./Placeholder";

const kinds = {
  share: { label: "Link to the model", note: "Whoever opens it gets a copy of the model as it is now." },
  challenge: {
    label: "Challenge link",
    note: "Everyone who opens it starts a fresh game of their own, with this set-up.",
  },
};

/** Saves a model, which with a game is a challenge, and shows its link. */
export function ShareLink({ share }: { share: Share }) {
  const { value, error, retry } = useTask((signal) => api.createShare(share, { signal }), []);
  const kind = share.game ? "challenge" : "share";
  if (error) return <Failure title="There is no link" message={error.message} retry={retry} />;
  if (!value) return <Loading text="Making a link…" />;
  return <CopyField {...kinds[kind]} value={linkTo(`/${kind}/${value.id}`)} />;
}
