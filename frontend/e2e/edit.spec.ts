import { gzipSync } from "node:zlib";
import { machines } from "./support/models";
import { expect, test } from "./support/test";
import { Workbench } from "./support/Workbench";

test("a typo is marked as it is typed, and mending it brings the verdict", async ({ app, page }) => {
  await app.open("edit", "");
  await app.editor.click();
  await page.keyboard.insertText("Clock = tick.Clok;\nassert deadlock-free Clock;");
  await expect(page.locator(".cm-lintRange-error")).toHaveText("Clok");

  await page.getByRole("button", { name: /Error in line 1.*Clok.*Clock/ }).click();
  await expect(app.editor).toBeFocused();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "c"]) await page.keyboard.press(key);
  await expect(page.locator(".cm-line", { hasText: "assert" })).toContainText("Passed");
  await expect(page.locator(".cm-lintRange-error")).toHaveCount(0);

  await page.reload();
  await expect(app.editor).toContainText("Clock = tick.Clock;");
  await expect(app.verdict("deadlock-free Clock")).toContainText("Passed");
});

test("names are completed", async ({ app, page }) => {
  await app.open("edit", machines);
  await app.editor.press("Control+End");
  await page.keyboard.type("Both = Ear");
  await page.getByRole("option", { name: /^Early/ }).click();
  await expect(app.editor).toContainText("Both = Early");
});

test("projects are kept apart, and a deleted one can be brought back", async ({ app, page }) => {
  await app.open("edit", machines);
  await app.button("Examples").click();
  await app
    .button(/^Peterson/)
    .first()
    .click();
  await expect(app.editor).toContainText("Peterson");

  await app.button(/^Projects/).click();
  await app.button("Delete Test").click();
  await expect(app.button("Delete Test")).toBeHidden();
  await app.button("Bring it back").click();
  await app.button(/^Test/).click();
  await page.reload();
  await expect(app.editor).toContainText("Late = coin.Choice;");
});

test("two tabs show the same text, and a full storage is not kept secret", async ({ app, page, context }) => {
  await app.open("edit", machines);
  await expect(app.editor).toContainText("Late");
  const other = new Workbench(await context.newPage());
  await other.page.goto("/");
  await other.retype("P = one.0;");
  await expect(app.editor).toHaveText("P = one.0;");

  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await app.retype("P = two.0;");
  await expect(page.getByRole("alert")).toContainText("cannot store the project");
  expect(String(await app.download("Download", /The text/))).toBe("P = two.0;");
});

test("a CAAL project opens with its properties, and downloads again", async ({ app }) => {
  const options = { type: "weak", time: "", firstProcess: "P", secondProcess: "Q", comment: "" };
  const project = {
    title: "Homework",
    ccs: "P = a.tau.0;\nQ = a.0;",
    inputMode: "CCS",
    properties: [{ className: "Bisimulation", status: 3, options }],
  };
  await app.open("edit", "");
  await app.openFile("week1.caal", JSON.stringify(project));
  await expect(app.button(/^Projects/)).toContainText("Homework");
  await expect(app.editor).toContainText("P = a.tau.0;");
  await expect(app.verdict("P == Q by weak-bisim")).toContainText("Passed");

  const saved = JSON.parse(String(await app.download("Download", /CAAL/)));
  expect(saved).toMatchObject({
    title: "Homework",
    properties: [{ className: "Bisimulation", options: { type: "weak" } }],
  });
  expect(String(await app.download("Download", /The text/))).toContain("assert P == Q by weak-bisim;");
});

test("a dropped file opens, even gzipped", async ({ app, page }) => {
  await app.open("edit", "");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "machines.ccs.gz"));
      return transfer;
    },
    [...gzipSync(machines)],
  );
  await app.editor.dispatchEvent("drop", { dataTransfer });
  await expect(app.verdict("Late == Early by trace")).toContainText("Passed");
});

test("a share link gives another browser a copy", async ({ app, page, visitor }) => {
  await app.open("edit", machines);
  await app.button("Share").click();
  const link = await page.getByLabel("Link to the model").inputValue();

  const other = await visitor(link);
  await expect(other.editor).toContainText("Early = coin.Tea + coin.Coffee;");
  await expect(other.verdict("Late == Early by bisim")).toContainText("Failed");
  await other.page.goto(link.replace(/share\/.*/, "share/unknown"));
  await expect(other.page.getByRole("alert")).toContainText("This link did not open");
});

test("markup in a label of an .aut file is shown as text", async ({ app, page }) => {
  const label = "<img src=x onerror=alert(1)>";
  await app.open("edit", "");
  await app.openFile("markup.aut", `des (0, 1, 2)\n(0, "${label}", 1)\n`);
  await expect(app.editor).toContainText(label);

  await app.tab("Explore");
  await app.find("0", label);
  await app.move(label);
  await expect(app.timeline("Trace").last()).toContainText(label);
  expect(String(await app.download("Export", /SVG/))).toContain("&lt;img src=x onerror=alert(1)&gt;");
  await expect(page.locator("img[src=x]")).toHaveCount(0);

  await app.tab("Play");
  await app.button("Start the game").click();
  await app.move(label);
  await expect(app.timeline("Log").nth(1)).toContainText(label);
  await expect(page.locator("img[src=x]")).toHaveCount(0);
});

test("the page is served under a strict policy, which the tests would see broken", async ({ page, faults }) => {
  const response = await page.goto("/#/help");
  const policy = response?.headers()["content-security-policy"];
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toContain("unsafe");

  await page.evaluate(() =>
    document.head.append(Object.assign(document.createElement("style"), { textContent: "p {}" })),
  );
  await expect.poll(() => faults.join()).toContain("policy violation: style-src");
  await page.close();
  faults.length = 0;
});
