import { BadgeCheck, type IconNode, PencilLine, Swords, Waypoints } from "lucide";
import { graphFonts } from "../graph/fonts";
import { type Lazy, lazy } from "../ui/lazy";
import { OpenChallenge, OpenShare } from "./OpenLink";

interface View {
  title: string;
  Component: Lazy;
  /** The tab that is marked while the view is shown. */
  tab?: string;
  needsProject?: boolean;
}

async function withFonts<T>(code: Promise<T>): Promise<T> {
  return (await Promise.all([code, graphFonts()]))[0];
}

const Edit = lazy(async () => (await import("../edit/EditView")).EditView);
const Explore = lazy(async () => (await withFonts(import("../explore/ExploreView"))).ExploreView);
const Verify = lazy(async () => (await import("../verify/VerifyView")).VerifyView);
const Play = lazy(async () => (await import("../play/PlayView")).PlayView);
const Game = lazy(async () => (await withFonts(import("../game/GameView"))).GameView);
const Help = lazy(async () => (await import("../help/HelpView")).HelpView);

/** By the first part of the route. */
export const views = new Map<string, View>([
  ["edit", { title: "Edit", Component: Edit, tab: "edit", needsProject: true }],
  ["explore", { title: "Explore", Component: Explore, tab: "explore", needsProject: true }],
  ["verify", { title: "Verify", Component: Verify, tab: "verify", needsProject: true }],
  ["play", { title: "Play", Component: Play, tab: "play", needsProject: true }],
  ["game", { title: "Game", Component: Game, tab: "play" }],
  ["challenge", { title: "Challenge", Component: OpenChallenge, tab: "play" }],
  ["share", { title: "Shared model", Component: OpenShare }],
  ["help", { title: "Help", Component: Help }],
]);

export const tabs: [name: string, icon: IconNode][] = [
  ["edit", PencilLine],
  ["explore", Waypoints],
  ["verify", BadgeCheck],
  ["play", Swords],
];
