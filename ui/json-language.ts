/** What the editor knows about simulation files: completions from their schema, and where a path lies in the text. */
import { type Completion, type CompletionContext, type CompletionResult, snippet } from "@codemirror/autocomplete";
import {
  type ASTNode,
  getLanguageService,
  type JSONSchema,
  TextDocument,
  type TextEdit,
} from "vscode-json-languageservice";
import type { Path } from "../lib/model/diagnostics.js";
import schema from "../simulation.schema.json" with { type: "json" };

const service = getLanguageService({});
service.configure({
  schemas: [{ uri: "leapwave://simulation", fileMatch: ["*"], schema: schema as unknown as JSONSchema }],
});

function parse(text: string) {
  const source = TextDocument.create("file:///simulation.json", "json", 0, text);
  return { source, tree: service.parseJSONDocument(source) };
}

/** From the service's "$1" and "${1:text}" to the editor's fields. */
const templateOf = (text: string) => text.replace(/\$(\d+)/g, "${$1}").replace(/\\([\\$}])/g, "$1");

export async function complete({ state, pos, explicit }: CompletionContext): Promise<CompletionResult | null> {
  if (!explicit && !/["A-Za-z_]/.test(state.sliceDoc(pos - 1, pos))) return null;
  const { source, tree } = parse(state.doc.toString());
  const items = (await service.doComplete(source, source.positionAt(pos), tree))?.items ?? [];
  const options = items.map(({ label, documentation, textEdit }): Completion => {
    const { range, newText } = textEdit as TextEdit;
    const tail = source.offsetAt(range.end) - pos;
    return {
      label: label.replace(/^"|"$/g, ""),
      info: typeof documentation === "string" ? documentation : documentation?.value,
      apply: (view, completion, _, to) =>
        snippet(templateOf(newText))(view, completion, source.offsetAt(range.start), to + tail),
    };
  });
  return { from: pos - /\w*$/.exec(state.sliceDoc(Math.max(0, pos - 80), pos))![0].length, options, validFor: /^\w*$/ };
}

/** Returns the function that gives the start of what lies at a path, or of the nearest part that the text has. */
export function locator(text: string): (path: Path) => { from: number; to: number } | undefined {
  const { root } = parse(text).tree;
  const child = (node: ASTNode, key: Path[number]) =>
    node.type === "array"
      ? node.items[Number(key)]
      : node.type === "object"
        ? node.properties.find(({ keyNode }) => keyNode.value === key)?.valueNode
        : undefined;
  return (path) => {
    let node = root;
    for (const key of path) {
      const next = node && child(node, key);
      if (!next) break;
      node = next;
    }
    if (!node || node === root) return undefined;
    const lineEnd = text.indexOf("\n", node.offset);
    return { from: node.offset, to: Math.min(node.offset + node.length, lineEnd < 0 ? text.length : lineEnd) };
  };
}
