import { Check, CircleQuestionMark, X } from "lucide";
import { useMemo } from "preact/hooks";
import type { Relation, Spectrum } from "../api/schema";
import { classes } from "../lib/classes";
import { capitalize } from "../lib/words";
import { relations } from "../state/catalog";
import { Icon } from "../ui/Icon";
import { box, latticeLayout } from "./latticeLayout";
import "./Lattice.css";

interface Props {
  verdicts: Spectrum["equivalent"];
  selected: Relation | undefined;
  onSelect: (relation: Relation) => void;
}

const looks = {
  true: { word: "holds", icon: Check },
  false: { word: "fails", icon: X },
  null: { word: "undecided", icon: CircleQuestionMark },
};

/** The equivalences from the finest down to the coarsest, each with its verdict. */
export function Lattice({ verdicts, selected, onSelect }: Props) {
  const { width, height, nodes, lines } = useMemo(() => latticeLayout(relations.value), [relations.value]);
  const percent = (part: number, whole: number) => `${(100 * part) / whole}%`;
  return (
    <div class="lattice" style={{ aspectRatio: `${width} / ${height}`, "--unit": `${100 / width}cqw` }}>
      <svg viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
        {lines.map(({ finer, coarser, path }) => (
          <path
            key={path}
            d={path}
            class={classes(
              verdicts[finer] && "lattice-implied",
              (finer === selected || coarser === selected) && "lattice-near",
            )}
          />
        ))}
      </svg>
      {nodes.map(({ info: { name, title }, x, y }) => {
        const { word, icon } = looks[`${verdicts[name] ?? null}`];
        const place = {
          left: percent(x, width),
          top: percent(y, height),
          width: percent(box.width, width),
          height: percent(box.height, height),
        };
        return (
          <button
            key={name}
            type="button"
            class={`lattice-node lattice-${word}`}
            style={place}
            title={capitalize(title)}
            aria-label={`${name}: ${word}`}
            aria-pressed={name === selected}
            onClick={() => onSelect(name)}
          >
            <Icon shape={icon} />
            {name}
          </button>
        );
      })}
    </div>
  );
}
