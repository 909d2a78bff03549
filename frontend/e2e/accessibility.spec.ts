import AxeBuilder from "@axe-core/playwright";
import type { Page } from "@playwright/test";
import { expect, test } from "./support/test";

/** Finds nothing at all, however slight, and no sideways scrolling. */
async function audit(page: Page, view: string): Promise<void> {
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ["violations"] })
    .analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  expect.soft(found, view).toEqual([]);
  expect.soft(await page.getByRole("main").evaluate((main) => main.scrollWidth - main.clientWidth), view).toBe(0);
}

const settings = [
  { colorScheme: "light", viewport: { width: 1280, height: 800 } },
  { colorScheme: "dark", viewport: { width: 1280, height: 800 } },
  { colorScheme: "light", viewport: { width: 360, height: 700 } },
] as const;

for (const setting of settings) {
  test.describe(`${setting.colorScheme}, ${setting.viewport.width} wide`, () => {
    test.use(setting);

    test("every view passes axe", async ({ app, page }) => {
      await page.goto("/#/edit");
      await expect(page.locator("html")).toHaveAttribute("data-theme", setting.colorScheme);
      await app.editor.press("Control+End");
      await page.keyboard.insertText("\nassert Hyman |= ;\nassert deadlock-free 0;");
      await expect(page.getByRole("list", { name: "Problems" })).toBeVisible();
      await audit(page, "edit");
      await page.keyboard.press("Control+z");

      await app.tab("Verify");
      await expect(page.locator(".relation-detail .explanation")).toBeVisible();
      await audit(page, "verify");
      await app.button("Add a property").click();
      await expect(app.dialog.getByRole("article")).toContainText("Failed");
      await audit(page, "property form");
      await page.keyboard.press("Escape");

      await app.tab("Explore");
      await app.moves.first().click();
      await audit(page, "explore");
      await app.button("Proof of step 1").click();
      await expect(app.dialog.getByRole("figure")).toBeVisible();
      await audit(page, "proof");
      await page.keyboard.press("Escape");

      await app.tab("Play");
      await expect(app.button("Start the game")).toBeVisible();
      await audit(page, "new game");
      await app.button("Start the game").click();
      await app.button("Hint").click();
      await expect(app.moves.filter({ hasText: "Hint" })).toBeVisible();
      await audit(page, "game");

      await app.button("Help").click();
      await expect(app.region("Games")).toBeAttached();
      await audit(page, "help");
      await app.button("Examples").click();
      await audit(page, "gallery");
    });
  });
}

test("the keyboard alone leads from a first visit to a move", async ({ app, page }) => {
  const tabTo = async (name: string) => {
    for (let presses = 0; presses < 40; presses++) {
      await page.keyboard.press("Tab");
      if (await page.locator(":focus", { hasText: name }).count()) return;
    }
    throw new Error(`Tab does not reach "${name}"`);
  };
  await page.goto("/");
  await expect(app.button("Play the game")).toBeEnabled();
  await tabTo("Play the game");
  await page.keyboard.press("Enter");
  await expect(app.prompt).toContainText("Your turn");
  await tabTo("Spec enter1");
  await page.keyboard.press("Enter");
  await expect(app.timeline("Log")).toHaveCount(3);
  await expect(app.moves.first()).toBeFocused();
});
