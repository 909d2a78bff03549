import { render } from "preact";
import "./main.css";

render(<h1>Lockstep</h1>, document.body);
