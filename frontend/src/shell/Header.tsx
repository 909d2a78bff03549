import { ChevronDown, CircleQuestionMark, LibraryBig, Link, Moon, Sun } from "lucide";
import { narrow } from "../lib/media";
import { showDialog } from "../state/dialogs";
import { projectId, title } from "../state/projects";
import { go, route } from "../state/router";
import { theme, toggleTheme } from "../state/theme";
import { Button } from "../ui/Button";
import { Icon } from "../ui/Icon";
import { tabs, views } from "./views";
import "./Header.css";

export function Header() {
  const wide = !narrow.value;
  const dark = theme.value === "dark";
  return (
    <header class="header">
      <div class="header-start">
        <Logo />
        <button type="button" class="header-project" aria-haspopup="dialog" onClick={() => showDialog("projects")}>
          <span class="visually-hidden">Projects: </span>
          <span>{title.value || "Projects"}</span>
          <Icon shape={ChevronDown} />
        </button>
      </div>
      <Tabs />
      <div class="header-end">
        <Button look="quiet" icon={LibraryBig} label="Examples" onClick={() => showDialog("gallery")}>
          {wide && "Examples"}
        </Button>
        <Button look="quiet" icon={Link} label="Share" disabled={!projectId.value} onClick={() => showDialog("share")}>
          {wide && "Share"}
        </Button>
        <Button look="quiet" icon={CircleQuestionMark} label="Help" onClick={() => go("/help")} />
        <Button
          look="quiet"
          icon={dark ? Sun : Moon}
          label={dark ? "Light theme" : "Dark theme"}
          onClick={toggleTheme}
        />
      </div>
    </header>
  );
}

function Logo() {
  return (
    <span class="logo">
      <svg viewBox="0 0 32 32" aria-hidden="true">
        <rect width="32" height="32" rx="8" />
        <path d="M9 11h14M9 21h14" />
        {[11, 21].map((y) => (
          <g key={y}>
            <circle cx="9" cy={y} r="2.6" />
            <circle cx="23" cy={y} r="2.6" class="logo-end" />
          </g>
        ))}
      </svg>
      <span>Lockstep</span>
    </span>
  );
}

function Tabs() {
  const active = views.get(route.value.view)?.tab;
  return (
    <nav class="tabs" aria-label="Views">
      {tabs.map(([name, icon]) => (
        <a key={name} href={`#/${name}`} aria-current={name === active ? "page" : undefined}>
          <Icon shape={icon} />
          {views.get(name)?.title}
        </a>
      ))}
    </nav>
  );
}
