import { render } from "preact";
import "./main.css";
import { App } from "./shell/App";
import { watchText } from "./state/outline";
import { watchAssertions } from "./state/verdicts";

watchText();
watchAssertions();

const root = document.getElementById("app");
if (root) render(<App />, root);
