import { machines } from "./support/models";
import { startServer } from "./support/server";
import { expect, test } from "./support/test";

test("a first visit goes from Peterson's verdict to a won game", async ({ app, page }) => {
  await page.goto("/");
  await expect(app.verdict("Peterson == Spec by weak-trace")).toContainText("Passed");
  await app.verdict("not Peterson == Spec by weak-bisim").getByRole("button", { name: "Play it" }).click();
  await expect(page.getByRole("heading", { name: "Weak bisimulation game" })).toBeVisible();
  await app.playByHints();
  await expect(app.prompt).toContainText("You won");

  await expect(app.region("Review")).toContainText(/attacker/i);
  await app.button("Replay").click();
  await expect(app.prompt).toContainText("Replay");
});

test("a simulation game is played in the graphs", async ({ app, page }) => {
  await app.open("verify", machines);
  await app.verdict("Late <= Early by sim").getByRole("button", { name: "Play it" }).click();
  await expect(page.getByRole("heading", { name: /simulation game/i })).toBeVisible();
  expect((await app.find("Late", "Choice")).marks).toContain("legal");
  expect((await app.find("Early", "Tea")).marks).not.toContain("legal");

  await app.clickIn("Late", "Choice");
  await expect(app.timeline("Log")).toHaveCount(3);
  const answer = await app.timeline("Log").last().innerText();
  await app.clickIn("Late", answer.includes("Tea") ? "coffee" : "tea");
  await expect(app.prompt).toContainText("You won");
});

test("a formula game is lost by a mistake, reviewed, undone and won", async ({ app, page }) => {
  await app.open("verify", machines);
  await app.verdict("Early |= [coin]<tea>tt").getByRole("button", { name: "Play it" }).click();
  await expect(page.locator(".formula-current")).toHaveText("[coin]<tea>tt");
  await app.move("to Tea");
  await expect(app.prompt).toContainText("You lost");
  await expect(app.region("Log")).toContainText(/threw the win away.*Coffee/);

  await app.button("Undo").click();
  await app.move("to Coffee");
  await expect(app.prompt).toContainText("You won");
});

test("two browsers play each other while a third watches", async ({ app, page, visitor }) => {
  await app.open("play", machines);
  await page.getByRole("radio", { name: "A person" }).check();
  await app.button("Start the game").click();
  await expect(page.getByRole("list", { name: "Players" })).toContainText("Defender not connected");
  await app.button("Invite").click();
  const defender = await visitor(await page.getByLabel("Link for your opponent").inputValue());
  const watcher = await visitor(await page.getByLabel("Link for watchers").inputValue());
  await app.button("Close").click();
  await expect(page.getByRole("list", { name: "Players" })).toContainText(/Defender connected.*1 watching/);

  await expect(defender.prompt).toContainText("Waiting for the attacker");
  await expect(defender.moves).toHaveCount(0);
  await app.move("to Tea");
  await expect(watcher.prompt).toContainText("Waiting for the defender");
  await expect(watcher.moves).toHaveCount(0);
  await defender.move("to Choice");
  await app.move("coffee");

  await expect(app.prompt).toContainText("You won");
  await expect(defender.prompt).toContainText("You lost");
  await expect(watcher.prompt).toContainText("The attacker won");
  await expect(watcher.timeline("Log")).toHaveCount(4);
});

test("a game goes on after a reload, and after the server is killed", async ({ app, page }, info) => {
  let server = await startServer(info.outputPath("data"));
  try {
    await app.open("play", machines, server.url);
    await app.button("Start the game").click();
    await app.move("to Tea");
    await expect(app.timeline("Log")).toHaveCount(3);
    await page.reload();
    await expect(app.timeline("Log")).toHaveText([/Start/, /Early coin to Tea/, /Late coin to Choice/]);
    await app.find("Early", "Tea");

    await server.kill();
    await expect(page.getByText("The connection is lost")).toBeVisible();
    server = await startServer(info.outputPath("data"), new URL(server.url).port);
    await expect(page.getByText("The connection is lost")).toBeHidden();
    await app.move("coffee");
    await expect(app.prompt).toContainText("You won");
  } finally {
    await server.kill();
  }
});

test("a challenge link gives each student a game of their own", async ({ app, page, visitor }) => {
  await app.open("play", machines);
  await app.button("Challenge a class").click();
  const link = await page.getByLabel("Challenge link").inputValue();

  const first = await visitor(link);
  await first.move("to Tea");
  await expect(first.timeline("Log")).toHaveCount(3);
  await page.goto(link);
  await expect(app.prompt).toContainText("Your turn");
  await expect(app.timeline("Log")).toHaveCount(1);

  await app.button("Resign").click();
  await app.dialog.getByRole("button", { name: "Resign" }).click();
  await expect(app.prompt).toContainText("You lost");
  await expect(first.prompt).toContainText("Your turn");
});

test("a move is found among more than are listed", async ({ app, page }) => {
  await app.open("play", "Many = sum i: 0..400 . out(i).0; Fewer = sum i: 0..399 . out(i).0;");
  await app.button("Start the game").click();
  await page.getByLabel("Search all 801 moves").fill("out(400)");
  await expect(app.moves).toHaveCount(1);
  await app.move("out(400)");
  await expect(app.prompt).toContainText("You won");
});

test("a link to an unknown game says so", async ({ app, page }) => {
  await page.goto("/#/game/unknown");
  await expect(page.getByRole("alert")).toContainText("This game is not available");
  await expect(app.button("Start a new game")).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 760 }, isMobile: true, hasTouch: true });

  test("a first visit shows the verdicts, and one tap starts a game that fits the screen", async ({ app, page }) => {
    await page.goto("/");
    await expect(app.verdict("Peterson == Spec by weak-trace")).toBeInViewport();
    await app.button("Play the game").tap();
    const parts = [app.prompt, app.region("left process"), app.region("right process"), app.moves.first()];
    for (const part of parts) await expect(part).toBeInViewport({ ratio: 0.99 });
    await app.moves.first().tap();
    await expect(app.timeline("Log").nth(1)).toBeAttached();
  });
});
