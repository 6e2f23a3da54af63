// Swagger UI in headless Chromium, in the terms of what a user does there.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { type Locator, type Page, chromium } from "playwright-core";

const { CHROMIUM, SCREENSHOTS } = process.env;
export const serviceUrl = process.env.SERVICE_URL ?? assert.fail("Start these tests with tests/browser/run.");
const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
after(() => browser.close());

/** Runs the steps on a fresh page, which must raise no error and ask nothing of any other host. */
export function inSwagger(name: string, picture: string, steps: (page: Page) => Promise<void>, address = serviceUrl): void {
  test(name, async () => {
    await using page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    await page.route(
      (url) => url.origin !== new URL(address).origin,
      (route) => {
        faults.push(`asked for ${route.request().url()}`);
        return route.abort();
      },
    );
    try {
      await page.goto(address);
      await page.locator(".opblock").first().waitFor();
      await steps(page);
    } finally {
      if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${picture}.png`), fullPage: true });
    }
    assert.deepEqual(faults, []);
  });
}

export function listedRoutes(page: Page, method = ""): Promise<string[]> {
  const paths = page.locator(`.opblock${method && `-${method}`} [data-path]`);
  return paths.evaluateAll((all) => all.map((path) => path.dataset.path ?? ""));
}

export function choices(select: Locator): Promise<string[]> {
  return select.locator("option").evaluateAll((options: HTMLOptionElement[]) => options.map((option) => option.value));
}

/** Opens a route, and returns its controls. */
export async function open(page: Page, route: string) {
  const block = page.locator(".opblock", { has: page.locator(`[data-path="${route}"]`) });
  const toggle = () => block.locator(".opblock-summary-control").click();
  const answer = block.locator(".live-responses-table tbody");
  const editor = block.locator("textarea.body-param__text");
  await toggle();
  await block.getByRole("button", { name: "Execute" }).waitFor();
  return {
    block,
    toggle,
    answer,
    editor,
    mediaType: block.getByLabel("Request content type"),
    example: block.locator(".opblock-section-request-body .examples-select select"),
    shownText: async () => (await answer.locator(".highlight-code code").textContent()) ?? "",

    /** Presses Execute, and returns once the page shows the answer to this very request, which must be a success. */
    async execute() {
      const [response] = await Promise.all([
        page.waitForResponse((response) => response.url().endsWith(route)),
        block.getByRole("button", { name: "Execute" }).click(),
      ]);
      assert.equal(response.status(), 200, response.request().postData() ?? route);
      await answer.locator(".headerline", { hasText: response.headers()["x-trace-id"] }).waitFor();
      return response;
    },
  };
}
