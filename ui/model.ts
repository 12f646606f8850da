/** The simulation that is being edited. */
import { useEffect, useRef, useState } from "preact/hooks";
import type { Description } from "../lib/server/view/questions.js";
import { ask, type Reference, upload } from "./api.js";
import { useLatest } from "./hooks.js";

export interface Described {
  readonly reference: Reference;
  readonly description: Description;
}

export interface Model extends Described {
  readonly name: string;
  /** Null if it is too long to edit. */
  readonly text: string | null;
}

export interface Draft extends Described {
  readonly name: string;
  readonly text: string | null;
  /** Whether the text differs from what was opened. */
  readonly isEdited: boolean;
  /** Whether the description is of an earlier text. */
  readonly isBehind: boolean;
  /** The latest version that can be drawn. */
  readonly drawn?: Described;
  readonly error?: string;
  edit(text: string): void;
  /** The text as it stands, on the server. */
  send(): Promise<Reference>;
}

const PAUSE_MS = 300;

export function useDraft(model: Model | undefined): Draft | undefined {
  const [edit, setEdit] = useState<{ of: Model; text: string; serial: number }>();
  const [settled, settle] = useState(edit);
  const drawn = useRef<Described>(undefined);
  useEffect(() => {
    const timer = setTimeout(() => settle(edit), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [edit]);

  const sendText = async (of: Model, text: string) => ({
    document: await upload("edit.json", text),
    base: of.reference.base ?? of.reference.document,
  });
  const checked = useLatest(settled && String(settled.serial), async () => {
    const reference = await sendText(settled!.of, settled!.text);
    return { edit: settled!, reference, description: await ask(reference, "description") };
  });
  if (!model) return undefined;

  const own = edit?.of === model ? edit : undefined;
  const current = own && checked.value?.edit.of === model ? checked.value : model;
  if (current.description.scene) drawn.current = current;
  else if (current === model && drawn.current?.reference.document !== model.reference.document)
    drawn.current = undefined;
  return {
    name: model.name,
    reference: current.reference,
    description: current.description,
    text: own?.text ?? model.text,
    isEdited: own !== undefined && own.text !== model.text,
    isBehind: own !== undefined && checked.value?.edit !== own && !checked.error,
    drawn: drawn.current,
    error: own && checked.error,
    edit: (text) => setEdit((last) => ({ of: model, text, serial: (last?.serial ?? 0) + 1 })),
    send: async () => (own ? sendText(model, own.text) : model.reference),
  };
}
