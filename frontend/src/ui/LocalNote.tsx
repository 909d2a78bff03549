import { Notice } from "./Notice";

/** Warns that a link is of no use to others while the page is reached over loopback. */
export function LocalNote() {
  if (!/^(localhost|127\.[\d.]+|\[::1\])$/.test(location.hostname)) return null;
  return (
    <Notice>
      Links to <code>{location.hostname}</code> work on this computer only. To let others in, start{" "}
      <code>lockstep serve</code> with <code>--addr</code> and an address that they can reach.
    </Notice>
  );
}
