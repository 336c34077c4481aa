import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { file, folder, residua } from "./harness.ts";

const appFolder = join(folder, "app");
mkdirSync(appFolder);
file("app/index.html", "<title>App</title>");
file("beside.txt", "not part of the app");

/** Serves until the test ends, and resolves to the address that the browser was sent to. */
function serve(...argv) {
  const controller = new AbortController();
  return new Promise((openBrowser) => {
    const ended = residua(argv, { appFolder, signal: controller.signal, openBrowser });
    onTestFinished(async () => {
      controller.abort();
      expect(await ended).toMatchObject({ code: 0, out: expect.stringContaining("http://127.0.0.1:") });
    });
  });
}

test("serves the app and nothing beside it", async () => {
  const address = await serve("--port", "0");
  expect(await (await fetch(address)).text()).toBe("<title>App</title>");
  expect((await fetch(`${address}..%2Fbeside.txt`)).status).toBe(404);
});

test.each(["bytes=5-2", "bytes=-3", "bytes=0-0,2-3", "lines=x"])("ignores the range %s", async (range) => {
  const response = await fetch(await serve("--port", "0"), { headers: { range } });
  expect([response.status, await response.text()]).toEqual([200, "<title>App</title>"]);
});

test("goes on when files change or go while it serves", async () => {
  const script = file("app/main.js", "short");
  const address = await serve("--port", "0");
  file("app/main.js", "now longer");
  expect(await (await fetch(`${address}main.js`)).text()).toBe("now longer");
  rmSync(script);
  for (const path of ["main.js", "%00", "%E0%A4%A", "index.html/x"])
    expect((await fetch(address + path)).status).toBe(404);
  expect((await fetch(address)).status).toBe(200);
});

test("a busy default port gives way to another, and a busy chosen port is an error", async () => {
  const first = await serve();
  expect(await serve()).not.toBe(first);
  const refused = await residua(["--port", new URL(first).port], { appFolder });
  expect(refused).toMatchObject({ code: 2, err: expect.stringContaining("is in use") });
});

test("--no-open leaves the browser alone", async () => {
  const opened = [];
  const host = { appFolder, signal: AbortSignal.abort(), openBrowser: (address) => opened.push(address) };
  expect((await residua(["--port", "0", "--no-open"], host)).code).toBe(0);
  expect(opened).toEqual([]);
});

test("says so when the app is not built", async () => {
  expect(await residua([])).toMatchObject({ code: 2, err: expect.stringContaining("npm run build") });
});
