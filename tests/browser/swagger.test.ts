// What a newcomer does first: open the service, pick a route, press Execute.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { after } from "node:test";
import type { Locator, Page } from "playwright-core";
import { choices, inSwagger, listedRoutes, open, serviceUrl } from "./page.ts";

type Root = { x: number; multiplicity: number; kind: string };
type Hit = { point: number[]; multiplicity: number; kind: string };
type Answer = { roots: Root[]; intersections: Hit[]; diagnostics: { certified: boolean } };
type ApiDocument = { paths: Record<string, { post: { requestBody: { content: Record<string, { examples?: object }> } } }> };

const [json, lines] = ["application/json", "application/x-ndjson"];
const served: ApiDocument = await (await fetch(new URL("/openapi/v1.json", serviceUrl))).json();

/** A proxy that serves the service under a path prefix, rewrites no answer, and has nothing outside the prefix. */
const prefix = "/team/zeros";
const proxy = createServer((asked, answer) => {
  if (!asked.url?.startsWith(`${prefix}/`)) return answer.writeHead(404).end();
  const options = { path: asked.url.slice(prefix.length), method: asked.method, headers: asked.headers };
  asked.pipe(request(serviceUrl, options, (reply) => reply.pipe(answer.writeHead(reply.statusCode ?? 502, reply.headers))));
});
await once(proxy.listen(0, "127.0.0.1"), "listening");
after(() => proxy.close());
const prefixed = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}${prefix}/`;

/** Opens a route, executes its first example or a named one, and returns the part of the page that shows the answer. */
async function execute(page: Page, path: string, example?: string): Promise<Locator> {
  const route = await open(page, path);
  if (example) await route.example.selectOption(example);
  await route.execute();
  return route.answer;
}

const shownJson = async (answer: Locator): Promise<Answer> =>
  JSON.parse(await answer.locator(".highlight-code code").innerText());

const parseLines = (body: string): unknown[] =>
  body
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

/** Values as text, which leaves out the layout and the sign of zero. */
const plain = (body: string, type: string): string => JSON.stringify(type === lines ? parseLines(body) : JSON.parse(body));

inSwagger("the front page lists every route, roots first", "front", async (page) => {
  const shown = await listedRoutes(page);
  assert.equal(shown[0], "/v1/roots");
  assert.deepEqual(shown.toSorted(), Object.keys(served.paths).toSorted());
});

inSwagger("every example works in every media type that the page offers", "examples", async (page) => {
  for (const path of await listedRoutes(page, "post")) {
    const route = await open(page, path);
    const types = await choices(route.mediaType);
    assert.deepEqual(types, path.endsWith("/batch") ? [json, lines] : [json]);
    assert.equal((await choices(route.block.getByLabel("Media Type", { exact: true }).first())).length, 1);
    for (const type of types) {
      await route.mediaType.selectOption(type);
      const examples = await choices(route.example);
      assert.deepEqual(examples, Object.keys(served.paths[path].post.requestBody.content[type].examples ?? {}));
      const bodies = new Set<string | null>();
      for (const example of examples) {
        const where = `${path}, ${type}, ${example}`;
        await route.example.selectOption(example);
        const response = await route.execute();
        const [sent, got, shown] = [response.request(), await response.text(), await route.shownText()];
        assert.deepEqual([sent.headers()["content-type"], sent.postData()], [type, await route.editor.inputValue()], where);
        assert.doesNotMatch(shown, /"error"/, where);
        if (path.endsWith("/plot")) await route.answer.getByAltText("The plot").waitFor();
        else assert.equal(plain(shown, type), plain(got, type), where);
        bodies.add(sent.postData());
      }
      assert.equal(bodies.size, examples.length, path);
    }
    await route.toggle();
  }
  for (const path of await listedRoutes(page, "get")) await (await open(page, path)).execute();
});

inSwagger("a stream with `common` is answered a line a request", "lines", async (page) => {
  const route = await open(page, "/v1/roots/batch");
  await route.mediaType.selectOption(lines);
  await route.example.selectOption("common");
  await route.execute();
  // The spline is symmetric about 2, where it peaks at (1 + 2 · 5 + 1) / 4 = 3.
  assert.deepEqual(
    (parseLines(await route.shownText()) as Answer[]).map(({ roots }) => roots.map((root) => root.kind)),
    [["rising", "falling"], ["touching"], []],
  );
});

inSwagger("whatever was changed before, the page sends the body that it shows", "changes", async (page) => {
  const route = await open(page, "/v1/roots/batch");
  const own = (id: number) => `{"id": ${id}, "bernstein": {"coefficients": [-1, 1]}}`;
  // An edit outlives a change of format, and the browser would log the refusal as an error.
  await page.route("**/v1/roots/batch", async (call) =>
    call.fulfill({ json: {}, headers: { "x-trace-id": crypto.randomUUID() } }),
  );
  const steps: Record<string, (step: number) => Promise<unknown>> = {
    json: () => route.mediaType.selectOption(json),
    lines: () => route.mediaType.selectOption(lines),
    first: () => route.example.selectOption("batch"),
    common: () => route.example.selectOption("common"),
    edit: (step) => route.editor.fill(own(step)),
    reset: () => route.block.getByRole("button", { name: "Reset" }).click(),
    reopen: () => route.toggle().then(route.toggle),
  };
  const walk = "common lines edit json reset lines first edit json common lines reopen edit reopen json first";
  let edited = false;
  for (const [step, name] of walk.split(" ").entries()) {
    await steps[name](step);
    edited = name === "edit" || (edited && ["json", "lines", "reopen"].includes(name));
    const [shown, type] = [await route.editor.inputValue(), await route.mediaType.inputValue()];
    const sent = (await route.execute()).request();
    assert.deepEqual([sent.headers()["content-type"], sent.postData()], [type, shown], `step ${step}, ${name}`);
    assert.ok(
      edited ? shown.startsWith('{"id": ') : shown.includes('"requests"') === (type === json),
      `step ${step}, ${name}: ${shown}`,
    );
  }
});

inSwagger("3,000 roots are shown as plain text, and of 30,000 all can be downloaded", "long", async (page) => {
  const route = await open(page, "/v1/roots");
  // A broken line through 1, −1, 1, … at the whole numbers is zero halfway between them.
  const halves = (count: number) => Array.from({ length: count }, (_, i) => i + 0.5);
  async function ask(count: number): Promise<void> {
    const x = Array.from({ length: count + 1 }, (_, i) => i);
    await route.editor.fill(
      JSON.stringify({ bspline: { degree: 1, knots: [0, ...x, count], coefficients: x.map((i) => (-1) ** i) } }),
    );
    await route.execute();
    assert.ok((await route.block.locator("*").count()) < 3000, "each token is an element");
  }
  const places = (answer: string) => (JSON.parse(answer) as Answer).roots.map((root) => root.x);

  await ask(3000);
  assert.deepEqual(places(await route.shownText()), halves(3000));
  await ask(30_000);
  await route.answer.getByText(/^Only the first/).waitFor();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    route.answer.getByRole("button", { name: "Download" }).click(),
  ]);
  assert.deepEqual(places(await text(await download.createReadStream())), halves(30_000));
});

inSwagger(
  "the opening text leads to the manual",
  "manual",
  async (page) => {
    assert.match(await page.locator(".info").first().innerText(), /curves/);
    const link = page.getByRole("link", { name: "The manual" });
    await page.goto(await link.evaluate((anchor: HTMLAnchorElement) => anchor.href));
    await page.locator('a[href="docs/reference/api.md"]').first().click();
    await page.getByRole("heading", { name: "The HTTP API" }).waitFor();
    assert.equal(page.url(), `${prefixed}manual/docs/reference/api.md`);
  },
  prefixed,
);

inSwagger("the filled-in example shows roots, multiplicities and diagnostics", "roots", async (page) => {
  const { roots, diagnostics } = await shownJson(await execute(page, "/v1/roots"));
  assert.deepEqual(
    roots.map((root) => [root.multiplicity, root.kind]),
    [
      [1, "rising"],
      [2, "touching"],
    ],
  );
  assert.equal(diagnostics.certified, true);
});

inSwagger("choosing another example posts that one", "double-root", async (page) => {
  const { roots } = await shownJson(await execute(page, "/v1/roots", "double-root"));
  assert.deepEqual(
    roots.map((root) => [root.x.toFixed(12), root.multiplicity]),
    [["0.300000000000", 2]],
  );
});

inSwagger(
  "under a path prefix, the front page and Execute stay inside it",
  "prefix",
  async (page) => {
    const { roots } = await shownJson(await execute(page, "/v1/roots", "double-root"));
    assert.equal(roots[0].x.toFixed(12), "0.300000000000");
    assert.ok(page.url().startsWith(`${prefixed}swagger/`), page.url());
    assert.ok((await page.locator(".curl-command").innerText()).includes(`${prefixed}v1/roots`));
  },
  prefixed,
);

inSwagger("two tangent circles meet once, with multiplicity 2", "intersections", async (page) => {
  const { intersections } = await shownJson(await execute(page, "/v1/curves/intersections", "tangent"));
  // The circles have radii 3 and 2, about (0, 0) and (4, 3).
  assert.deepEqual(
    intersections.map((hit) => [hit.point.map((x) => x.toFixed(9)), hit.multiplicity, hit.kind]),
    [[["2.400000000", "1.800000000"], 2, "touching"]],
  );
});

/** The answer must be shown as a picture, in which each of the marks is visible in its colour. */
async function assertPicture(page: Page, answer: Locator, colours: Record<string, string>): Promise<void> {
  const shown = answer.getByAltText("The plot");
  await shown.waitFor();
  const box = await shown.boundingBox();
  assert.ok(box && box.width >= 480 && box.height >= 270, `the picture is ${box?.width} by ${box?.height}`);
  const pixels = await page.evaluate(countColours, (await shown.screenshot()).toString("base64"));
  for (const [mark, colour] of Object.entries(colours)) assert.ok(pixels[colour] > 30, `no ${mark} is visible`);
}

inSwagger("a plot is shown as a picture", "plot", async (page) => {
  const colours = { curve: "#1d63c9", "simple root": "#d12f3f", "multiple root": "#8035c2", "zero interval": "#12946b" };
  await assertPicture(page, await execute(page, "/v1/plot"), colours);
});

inSwagger("so is a drawing of curves", "curves-plot", async (page) => {
  const colours = { curve: "#1d63c9", "second curve": "#e08a00", crossing: "#d12f3f", tangency: "#8035c2" };
  await assertPicture(page, await execute(page, "/v1/curves/plot", "drawing"), colours);
});

/** Runs in the page: how many pixels of a PNG have each colour. */
async function countColours(base64: string): Promise<Record<string, number>> {
  const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
  const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
  canvas.drawImage(image, 0, 0);
  const { data } = canvas.getImageData(0, 0, image.width, image.height);
  const counts: Record<string, number> = {};
  for (let i = 0; i < data.length; i += 4) {
    const colour = `#${((data[i] << 16) | (data[i + 1] << 8) | data[i + 2]).toString(16).padStart(6, "0")}`;
    counts[colour] = (counts[colour] ?? 0) + 1;
  }
  return counts;
}
