/** The simulation that is being edited. */
import { useEffect, useRef, useState } from "preact/hooks";
import type { Description } from "../lib/server/view/questions.js";
import { type Reference, save } from "./api.js";
import { ask, download, postAbout, upload } from "./documents.js";
import { useLatest } from "./hooks.js";

export interface Described {
  readonly reference: Reference;
  readonly description: Description;
}

export interface Model extends Described {
  readonly name: string;
  /** Null if it is too long to edit, and undefined if the file has never been readable. */
  readonly text?: string | null;
  readonly hasArrays: boolean;
  /** The connection's epoch when it was described. */
  readonly epoch: number;
}

export interface Draft extends Described {
  readonly name: string;
  readonly text?: string | null;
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
  /** As JSON, or as HDF5 if it has data arrays. */
  download(): Promise<void>;
}

const PAUSE_MS = 300;

export const stemOf = (name: string): string => name.replace(/\.(json|ya?ml|hdf5|h5)(\.gz)?(?=( \(\d+\))?$)/i, "");

export function useDraft(model: Model | undefined, epoch: number): Draft | undefined {
  const [edit, setEdit] = useState<{ of: Model; text: string; serial: number }>();
  const [settled, settle] = useState(edit);
  const drawn = useRef<Described>(undefined);
  useEffect(() => {
    const timer = setTimeout(() => settle(edit), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [edit]);

  const sendText = async (of: Model, text: string) => ({
    document: await upload("edit.json", text, "edit"),
    base: of.reference.base ?? of.reference.document,
  });
  const own = model && edit?.of === model ? edit : undefined;
  const due = settled?.of === model ? settled : undefined;
  // A model that nobody has edited is checked again only after the server has been away.
  const isDue = model && (due !== undefined || model.epoch !== epoch);
  const checked = useLatest(isDue ? JSON.stringify([epoch, model.reference, due?.serial]) : undefined, async () => {
    const reference = due ? await sendText(due.of, due.text) : model!.reference;
    return { of: model, edit: due, reference, description: await ask(reference, "description") };
  });
  if (!model) return undefined;

  const current = checked.value?.of === model ? checked.value : model;
  if (current.description.scene) drawn.current = current;
  else if (current === model && drawn.current?.reference.document !== model.reference.document)
    drawn.current = undefined;
  const text = own?.text ?? model.text;
  const send = async () => (own ? sendText(model, own.text) : model.reference);
  return {
    name: model.name,
    reference: current.reference,
    description: current.description,
    text,
    isEdited: own !== undefined && own.text !== model.text,
    isBehind: own !== due || checked.busy,
    drawn: drawn.current,
    error: checked.error,
    edit: (text) => setEdit((last) => ({ of: model, text, serial: (last?.serial ?? 0) + 1 })),
    send,
    async download() {
      if (!model.hasArrays) return save(`${stemOf(model.name)}.json`, text!);
      const { id } = await postAbout<{ id: string }>(await send(), "view/save");
      await download({ document: id }, `${stemOf(model.name)}.hdf5`);
    },
  };
}
