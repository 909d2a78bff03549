/** A canvas does not redraw when a font arrives, so graphs wait for it. They can do without, too. */
export function graphFonts(): Promise<unknown> {
  return document.fonts.load('13px "JetBrains Mono"', "aτ").catch(() => undefined);
}
