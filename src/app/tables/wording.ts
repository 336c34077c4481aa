const SETTINGS: Readonly<Record<string, string>> = {
  encoding: "the encoding",
  header: "the header line",
  decimal: "the decimal mark",
  "date-order": "the date order",
  clock: "the form of times",
  transpose: "the direction",
};

/** The reader's messages name the flags that help. In the app, the preview has those settings. */
export function withoutFlags(message: string): string {
  return message
    .replace(/ \(--[a-z-]+(?: [^()]+)?\)/g, "")
    .replace(/ with --(?:table|sheet|part)\b/g, " in the preview")
    .replace("set --x-start and --x-step", "set its start and step in the preview")
    .replace(/set --header none/g, "choose no header in the preview")
    .replace(/set --([a-z-]+)/g, (_, flag: string) => `set ${SETTINGS[flag] ?? "that"} in the preview`);
}

/** For a workspace that has no preview. */
export function withoutAdvice(message: string): string {
  return withoutFlags(message).replace(/(?<=\.) [A-Z][^.]* in the preview\.$/, "");
}
