import { quoted, UsageError } from "tk";

export const ENDPOINTS = {
  type: "string",
  many: true,
  placeholder: "ENDPOINT",
  help: "tcp://HOST:PORT or ipc://PATH, as ZeroMQ spells them, or zero-tcp:HOST:PORT or zero-local:PATH",
} as const;

export const WAIT_AFTER_CONNECT = {
  type: "number",
  min: 0,
  aliases: ["conwait"],
  placeholder: "SECONDS",
  help: "Give subscribers this long to join before publishing",
} as const;

/** The address of an endpoint, with these settings. `-` stays as it is. */
export function zeroAddress(endpoint: string, settings: readonly (string | false)[]): string {
  if (endpoint === "-") return endpoint;
  const [, scheme, place] = /^(?:zero-)?(tcp|ipc|local):(?:\/\/)?(.*)$/s.exec(endpoint) ?? [];
  if (!scheme) throw new UsageError(`${quoted(endpoint)} is no ZeroMQ endpoint`, { hint: `Write ${ENDPOINTS.help}` });
  const address = `zero-${scheme === "tcp" ? "tcp" : "local"}:${place}`, query = settings.filter(Boolean).join("&");
  return query ? `${address}${place.includes("?") ? "&" : "?"}${query}` : address;
}
