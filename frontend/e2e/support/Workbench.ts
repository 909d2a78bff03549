import { readFile } from "node:fs/promises";
import { expect, type Locator, type Page } from "@playwright/test";

/** The page as a user handles it. */
export class Workbench {
  readonly editor: Locator;
  readonly prompt: Locator;
  readonly moves: Locator;
  readonly dialog: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Model" });
    this.prompt = page.getByRole("status", { name: "Turn" });
    this.moves = page.locator(".moves .move");
    this.dialog = page.getByRole("dialog");
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  verdict(assertion: string): Locator {
    return this.page.getByRole("article", { name: assertion, exact: true });
  }

  region(name: string): Locator {
    return this.page.getByRole("region", { name, exact: true });
  }

  /** The lines of the trace or the log, the start included. */
  timeline(name: "Trace" | "Log"): Locator {
    return this.region(name).getByRole("listitem");
  }

  async tab(name: "Edit" | "Explore" | "Verify" | "Play"): Promise<void> {
    await this.page.getByRole("navigation", { name: "Views" }).getByRole("link", { name }).click();
  }

  /** Opens a view on a project that is in the browser's storage already. */
  async open(view: string, source: string, origin = ""): Promise<void> {
    const project = JSON.stringify({ id: "test", title: "Test", source, changed: 0 });
    await this.page.addInitScript((project) => {
      localStorage["lockstep.v1.project.test"] ??= project;
    }, project);
    await this.page.goto(`${origin}/#/${view}`);
  }

  async retype(source: string): Promise<void> {
    await this.editor.press("Control+a");
    await this.page.keyboard.type(source);
  }

  async openFile(name: string, content: string | Buffer): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button("Open").click()]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
  }

  async download(menu: string, item: RegExp): Promise<Buffer> {
    await this.button(menu).click();
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.getByRole("menuitem", { name: item }).click(),
    ]);
    return readFile(await download.path());
  }

  async choose(field: string, option: string): Promise<void> {
    await this.page.getByRole("combobox", { name: field, exact: true }).selectOption(option);
  }

  async move(text: string | RegExp): Promise<void> {
    await this.moves.filter({ hasText: text }).first().click();
  }

  /** Follows the hints, by keyboard, until the game is over. */
  async playByHints(): Promise<void> {
    for (;;) {
      await expect(this.prompt).toContainText(/Your turn|You won|You lost/);
      if (await this.region("Review").isVisible()) return;
      const before = await this.timeline("Log").count();
      await this.page.keyboard.press("h");
      await this.moves.filter({ hasText: "Hint" }).press("Enter");
      await expect(this.timeline("Log")).not.toHaveCount(before);
    }
  }

  /** What a graph has drawn on its canvas, with places on the page. */
  async drawn(graph: string): Promise<Drawn[]> {
    return this.page.getByRole("application", { name: `The graph of ${graph}.` }).evaluate((container) => {
      const { left, top } = container.getBoundingClientRect();
      const { cy } = (container as unknown as { _cyreg?: { cy: import("cytoscape").Core } })._cyreg ?? {};
      return (cy?.elements().toArray() ?? []).map((element) => {
        const { x, y } = element.isNode() ? element.renderedPosition() : element.renderedMidpoint();
        return {
          label: element.data("label"),
          marks: [element.data("kind"), ...element.classes()],
          x: left + x,
          y: top + y,
        };
      });
    });
  }

  async find(graph: string, label: string): Promise<Drawn> {
    const find = async () => (await this.drawn(graph)).find((element) => element.label === label);
    await expect.poll(find, `${label} in the graph`).toBeDefined();
    return (await find()) as Drawn;
  }

  async clickIn(graph: string, label: string): Promise<void> {
    const { x, y } = await this.find(graph, label);
    await this.page.mouse.click(x, y);
  }
}

interface Drawn {
  label: string;
  marks: string[];
  x: number;
  y: number;
}
