import { counter, machines } from "./support/models";
import { expect, test } from "./support/test";

test("Peterson is minimized in the explorer", async ({ app, page }) => {
  await page.goto("/#/explore");
  const size = page.locator(".exploration-status").getByRole("status");
  await expect(size).toContainText(/^\d+ states/);
  const states = Number.parseInt(await size.innerText(), 10);

  await app.choose("Collapse by", "Weak bisimilarity");
  await expect(size).toContainText(/^\d+ classes/);
  const classes = Number.parseInt(await size.innerText(), 10);
  expect(classes).toBeLessThan(states);
  expect(String(await app.download("Export", /Aldebaran/))).toMatch(new RegExp(`^des \\(0, ?\\d+, ?${classes}\\)`));
});

test("a class lists its members", async ({ app, page }) => {
  await app.open("explore", "Main = tau.Next; Next = a.Main;");
  await app.choose("Collapse by", "Branching bisimilarity");
  await expect(page.getByRole("list", { name: "Members" }).getByRole("listitem")).toHaveText(["Main", "Next"]);
});

test("a run is made by click and by key, reaches a deadlock, and is taken back", async ({ app, page }) => {
  await app.open("explore", machines);
  expect((await app.find("Late", "0")).marks).toContain("deadlock");
  await app.clickIn("Late", "Choice");
  await expect(app.moves).toHaveCount(2);
  await page.keyboard.press("1");
  await expect(page.getByRole("alert")).toContainText("deadlock");
  await expect(app.timeline("Trace")).toHaveCount(3);

  await page.keyboard.press("ArrowLeft");
  await expect(page.getByRole("heading", { name: "State Choice" })).toBeVisible();
  expect((await app.find("Late", "Choice")).marks).toContain("current");
});

test("a dragged state is pinned", async ({ app, page }) => {
  await app.open("explore", machines);
  const { x, y } = await app.find("Late", "▸ Late");
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 90, y + 20, { steps: 4 });
  await page.mouse.up();
  await expect(app.button("Pin the current state")).toHaveAttribute("aria-pressed", "true");
  expect((await app.find("Late", "▸ Late")).x).toBeGreaterThan(x + 40);
});

test("a step shows its proof, and a weak step one for each part", async ({ app, page }) => {
  await app.open("explore", "Main = (a.done.0 | 'a.0) \\ {a};");
  await app.clickIn("Main", "τ");
  await expect(app.dialog.locator(".inference-arrow")).toContainText(["a", "'a", "τ"]);
  await page.keyboard.press("Escape");

  await page.getByRole("radio", { name: "Weak" }).check();
  await app.button(/^Proof of done/).click();
  await expect(app.dialog.getByRole("figure")).toHaveCount(2);
});

test("an infinite process unfolds step by step", async ({ app, page }) => {
  await app.open("explore", counter);
  await app.choose("Process", "Counter");
  await app.choose("Unfold", "Step by step");
  for (let states = 2; states <= 4; states++) {
    await expect(page.locator(".exploration-status")).toContainText(new RegExp(`${states} states.* so far`));
    await app.move("up");
  }
  await expect(app.timeline("Trace")).toHaveCount(4);
});

test("a graph is exported in every format", async ({ app }) => {
  await app.open("explore", machines);
  await app.find("Late", "coin");
  expect(String(await app.download("Export", /SVG/))).toMatch(/^<svg .*>coffee<\/text>/);
  expect(String(await app.download("Export", /PNG/)).slice(1, 4)).toBe("PNG");
  expect(String(await app.download("Export", /Graphviz/))).toContain("digraph");
  expect(String(await app.download("Export", /TikZ/))).toContain("tikzpicture");
});
