// Headless Chromium, and a static host on the loopback address.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import * as path from "node:path";
import { after } from "node:test";
import { chromium } from "playwright-core";

const TYPES = new Map([
  [".html", "text/html"],
  [".js", "text/javascript"],
  [".css", "text/css"],
]);

export async function launch() {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-quic"],
  });
  after(() => browser.close());
  return browser;
}

/** Serves a folder until the tests end, and gives its address. @param {string} folder */
export async function serve(folder) {
  const server = createServer((request, response) => {
    const file = path.join(folder, new URL(request.url ?? "", "http://localhost").pathname);
    readFile(file).then(
      (body) =>
        response
          .setHeader("content-type", TYPES.get(path.extname(file)) ?? "application/octet-stream")
          .end(body),
      () => response.writeHead(404).end(),
    );
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}`;
}
