import { Link, Swords } from "lucide";
import { useState } from "preact/hooks";
import type { Role } from "../api/schema";
import { capitalize } from "../lib/words";
import { relationInfo, relations } from "../state/catalog";
import { startGame } from "../state/games";
import { outline } from "../state/outline";
import { source, title } from "../state/projects";
import { Button } from "../ui/Button";
import { Choice, type Option } from "../ui/Choice";
import { Dialog } from "../ui/Dialog";
import { Checkbox, CodeField, Select } from "../ui/Field";
import { LocalNote } from "../ui/LocalNote";
import { ProcessField } from "../ui/ProcessField";
import { ShareLink } from "../ui/ShareLink";
import { type Choices, choices, choose, setupOf } from "./setup";

const roles: Option<Role>[] = [
  { value: "attacker", label: "Attacker" },
  { value: "defender", label: "Defender" },
];
const opponents: Option<Choices["opponent"]>[] = [
  { value: "computer", label: "Computer" },
  { value: "human", label: "A person" },
  { value: "watch", label: "Just watch" },
];

function gameOptions(): Option<Choices["game"]>[] {
  const games = relations.value.filter(({ game }) => game);
  const named = games.map(({ name, title }) => ({
    value: name,
    label: `${capitalize(title.replace("bisimilarity", "bisimulation").replace(" equivalence", ""))} game`,
  }));
  return [...named, { value: "formula", label: "Formula game" }];
}

export function SetupForm() {
  const { game, formula, role, opponent } = choices.value;
  const [challenging, setChallenging] = useState(false);
  const setup = setupOf(choices.value);
  const incomplete = game === "formula" && !formula.trim();
  return (
    <>
      <Select label="Game" options={gameOptions()} value={game} onChange={(game) => choose({ game })} />
      {game === "formula" ? <FormulaFields /> : <PairFields />}
      <Choice label="Opponent" options={opponents} value={opponent} onChange={(opponent) => choose({ opponent })} />
      {opponent !== "watch" && (
        <Choice label="Your role" options={roles} value={role} onChange={(role) => choose({ role })} />
      )}
      <div class="row">
        <Button
          look="primary"
          icon={Swords}
          disabled={incomplete}
          onClick={() => startGame({ source: source.value, ...setup }, role)}
        >
          Start the game
        </Button>
        {opponent === "computer" && (
          <Button icon={Link} disabled={incomplete} onClick={() => setChallenging(true)}>
            Challenge a class
          </Button>
        )}
      </div>
      {challenging && (
        <Dialog title="Challenge a class" onClose={() => setChallenging(false)}>
          <ShareLink share={{ title: title.value, source: source.value, game: setup }} />
          <LocalNote />
        </Dialog>
      )}
    </>
  );
}

function PairFields() {
  const { game, left, right, untimed } = choices.value;
  const oneWay = relationInfo(game)?.preorder;
  return (
    <>
      <div class="fields">
        <ProcessField
          label={oneWay ? "Simulated process" : "Left process"}
          value={left}
          onChange={(left) => choose({ left })}
        />
        <ProcessField
          label={oneWay ? "Simulating process" : "Right process"}
          value={right}
          onChange={(right) => choose({ right })}
        />
      </div>
      {outline.value?.timed && (
        <Checkbox label="Ignore the passing of time" value={untimed} onChange={(untimed) => choose({ untimed })} />
      )}
    </>
  );
}

function FormulaFields() {
  const { left, formula } = choices.value;
  return (
    <div class="fields">
      <ProcessField label="Process" value={left} onChange={(left) => choose({ left })} />
      <CodeField
        label="Formula"
        placeholder="[coin]<tea>tt"
        suggestions={outline.value?.formulas}
        value={formula}
        onChange={(formula) => choose({ formula })}
      />
    </div>
  );
}
