import { useState } from "preact/hooks";
import { save } from "./api.js";
import { Empty } from "./controls.js";
import { Editor } from "./editor.js";
import type { Draft, Model } from "./model.js";
import { Problems } from "./problems.js";
import { type Focus, Stage } from "./stage.js";

export const stemOf = (name: string): string => name.replace(/\.(json|ya?ml|hdf5|h5)(\.gz)?$/i, "");

export function ModelTab({ model, draft }: { readonly model: Model; readonly draft: Draft }) {
  const [focus, setFocus] = useState<Focus>();
  const { description, drawn, text } = draft;
  const status =
    draft.error ??
    (draft.isBehind ? "Checking…" : draft.isEdited ? "Edited" : model.reference.stamp ? "Following the file" : "");
  return (
    <div class="split">
      <section class="panel source" aria-label="Editor">
        <div class="toolbar">
          <h2>{model.name}</h2>
          <span class="quiet grow" role="status">
            {status}
          </span>
          <button disabled={text === null} onClick={() => save(`${stemOf(model.name)}.json`, text!)}>
            Download
          </button>
        </div>
        {model.text === null ? (
          <Empty title="Too long to edit here">
            <p>
              Edit it elsewhere. If <code>leapwave view</code> was given the file, the picture follows it.
            </p>
          </Empty>
        ) : (
          <Editor
            loaded={model as { text: string }}
            problems={description.problems}
            focus={focus?.path}
            onChange={draft.edit}
          />
        )}
        <Problems problems={description.problems} onPick={({ path, at }) => setFocus({ path: [...path], at })} />
      </section>
      {drawn ? (
        <div class={description.scene ? "holder" : "holder stale"}>
          <Stage
            reference={drawn.reference}
            description={drawn.description}
            focus={focus}
            onPick={(path) => setFocus(String(path) === String(focus?.path) ? undefined : { path })}
          />
        </div>
      ) : (
        <section class="panel">
          <Empty title="Nothing to draw yet">
            <p>The picture comes once the errors are put right.</p>
          </Empty>
        </section>
      )}
    </div>
  );
}
