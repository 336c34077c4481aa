import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Readable } from "node:stream";
import type { Command } from "commander";
import sirv from "sirv";
import { InputError } from "../base/errors.ts";
import { didYouMean } from "../base/suggest.ts";
import { wholeNumber } from "./arguments.ts";
import { CONTENT_POLICY } from "./content-policy.ts";
import type { Host } from "./host.ts";

interface ServeFlags {
  readonly port?: number;
  readonly open: boolean;
}

const LOOPBACK = "127.0.0.1";
/** Browsers keep stored work by port, so the same few ports are tried in the same order. */
const DEFAULT_PORT = 7373;
const PORTS_TRIED = 10;
const ANY_PORT = 0;

/** Workers take their policy from their own headers, and a page cannot forbid framing by itself. */
const HEADERS = {
  "Cache-Control": "no-cache",
  "Content-Security-Policy": `${CONTENT_POLICY}; frame-ancestors 'none'`,
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
};

export function addServeAction(program: Command, host: Host): void {
  program
    .option(
      "--port <number>",
      `port of the app (default: ${DEFAULT_PORT}, or the next free one)`,
      wholeNumber(0, 65535),
    )
    .option("--no-open", "do not open the browser")
    .allowExcessArguments()
    .action(async (flags: ServeFlags) => {
      const [word] = program.args;
      if (word === undefined) return serve(flags, host);
      const names = program.commands.map((command) => command.name());
      throw new InputError(
        "usage",
        `There is no command "${word}".${didYouMean(word, names)} See residua --help.`,
      );
    });
}

async function listen(server: Server, requested: number | undefined): Promise<number> {
  const defaults = Array.from({ length: PORTS_TRIED }, (_, index) => DEFAULT_PORT + index);
  let reason = "";
  for (const port of requested === undefined ? [...defaults, ANY_PORT] : [requested]) {
    try {
      await once(server.listen(port, LOOPBACK), "listening");
      return (server.address() as AddressInfo).port;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      reason = `Port ${port} ${code === "EADDRINUSE" ? "is in use" : `cannot be used (${message})`}.`;
    }
  }
  throw new InputError("port", `${reason} Choose another with --port.`);
}

function appFiles(folder: string): RequestListener {
  // `dev` looks at the disk for each request, within the folder only, so files may change or go while it serves.
  const files = sirv(folder, { etag: true, dev: true });
  return (request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (request.method !== "GET" && request.method !== "HEAD")
      return void response.writeHead(405, { Allow: "GET, HEAD" }).end();
    // sirv misreads some ranges and throws on others. The app needs none, and a server may ignore them (RFC 9110, 14.2).
    request.headers.range = undefined;
    response.on("pipe", (file: Readable) => {
      file.on("error", () => response.destroy());
      response.on("close", () => file.destroy());
    });
    try {
      files(request, response);
    } catch {
      response.destroy();
    }
  };
}

/** Serves the built app until Ctrl-C. */
async function serve(flags: ServeFlags, host: Host): Promise<void> {
  if (!existsSync(join(host.appFolder, "index.html"))) {
    throw new InputError("not-built", `There is no built app in ${host.appFolder}. Run "npm run build".`);
  }
  const server = createServer(appFiles(host.appFolder));
  const address = `http://${LOOPBACK}:${await listen(server, flags.port)}/`;
  host.out(`Residua is running at ${address}\nPress Ctrl-C to stop.\n`);
  if (flags.open) host.openBrowser(address);
  if (!host.signal.aborted) await once(host.signal, "abort");
  const closed = once(server.close(), "close");
  server.closeAllConnections();
  await closed;
}
