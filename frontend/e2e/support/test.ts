import { type BrowserContext, test as base, expect } from "@playwright/test";
import { Workbench } from "./Workbench";

export { expect };

/** Chromium logs each refusal and each lost connection by itself. The tests that cause them look at what the page says. */
const browserNoise = /^(Failed to load resource|WebSocket connection to)/;

/** Records whatever no test may cause: console errors, policy violations, and requests to anywhere else. */
async function watch(context: BrowserContext, faults: string[]): Promise<void> {
  context.on("weberror", (error) => faults.push(`uncaught: ${error.error().stack}`));
  context.on("dialog", (dialog) => {
    faults.push(`a script opened a dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  context.on("console", (message) => {
    const expected =
      browserNoise.test(message.text()) && `${message.text()} ${message.location().url}`.includes("/api/");
    if (message.type() === "error" && !expected) faults.push(`console: ${message.text()}`);
  });
  context.on("response", (response) => {
    if (response.status() >= 500) faults.push(`status ${response.status()}: ${response.url()}`);
  });
  context.on("request", (request) => {
    if (!/^(data:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url())) faults.push(`outside request: ${request.url()}`);
  });
  await context.addInitScript(() =>
    addEventListener("securitypolicyviolation", (event) =>
      console.error(`policy violation: ${event.violatedDirective} ${event.blockedURI}`),
    ),
  );
}

interface Fixtures {
  faults: string[];
  /** A first visitor, who has not opened the page yet. */
  app: Workbench;
  /** Opens a link in another browser. */
  visitor: (link: string) => Promise<Workbench>;
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  baseURL: ({}, use) => use(process.env.LOCKSTEP_URL),
  faults: async ({ context }, use) => {
    const faults: string[] = [];
    await watch(context, faults);
    await use(faults);
    expect(faults).toEqual([]);
  },
  app: ({ page, faults: _ }, use) => use(new Workbench(page)),
  visitor: async ({ browser, faults }, use) => {
    const contexts: BrowserContext[] = [];
    await use(async (link) => {
      const context = await browser.newContext();
      contexts.push(context);
      await watch(context, faults);
      const page = await context.newPage();
      await page.goto(link);
      return new Workbench(page);
    });
    for (const context of contexts) await context.close();
  },
});
