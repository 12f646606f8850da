import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Start } from "../lib/server/view/questions.js";
import { get, NeedsToken, setToken } from "./api.js";
import { Empty } from "./controls.js";
import { Header, OpenButton } from "./header.js";
import { ReportContext, ThemeContext, useLatest, useTheme, useTicks } from "./hooks.js";
import { ModelTab } from "./model-tab.js";
import { QueueTab } from "./queue-tab.js";
import { ResultsTab } from "./results-tab.js";
import { RunTab } from "./run-tab.js";
import { useWorkspace, type Workspace } from "./workspace.js";

/** How often the opened file is looked at. */
const FOLLOW_MS = 700;

function Welcome({ workspace, examples }: { readonly workspace: Workspace; readonly examples: Start["examples"] }) {
  return (
    <section class="panel">
      <Empty title="Open a simulation or a result">
        <p>Drop a Tidy3D file anywhere on this page: JSON, YAML or HDF5.</p>
        <OpenButton onFile={workspace.openFile}>Choose a file…</OpenButton>
        <p>Or start from an example:</p>
        <div class="row">
          {examples.map(({ id, title }) => (
            <button onClick={() => workspace.openExample(id)}>{title}</button>
          ))}
        </div>
      </Empty>
    </section>
  );
}

function TokenForm() {
  const onSubmit = (event: SubmitEvent) => {
    event.preventDefault();
    setToken(String(new FormData(event.currentTarget as HTMLFormElement).get("token")).replace(/[^!-~]/g, ""));
  };
  return (
    <Empty title="This server needs its token">
      <form class="row" onSubmit={onSubmit}>
        <input name="token" type="password" aria-label="Token" autoFocus />
        <button class="primary">Connect</button>
      </form>
    </Empty>
  );
}

function Page({ workspace }: { readonly workspace: Workspace }) {
  const { tab, followed, result, results } = workspace;
  if (tab === "queue") return <QueueTab onWatch={workspace.watch} onResult={workspace.openResult} />;
  if (tab === "run" && followed) return <RunTab key={followed.job.id} {...followed} onResult={workspace.openResult} />;
  if (tab === "results" && result)
    return <ResultsTab {...{ results, result }} onChoose={workspace.showResult} onEdit={workspace.editSetUp} />;
  const [title, advice] =
    tab === "run"
      ? ["Nothing is running", "Open a simulation and press Run."]
      : ["No results yet", "Run a simulation, or open a result file."];
  return (
    <section class="panel">
      <Empty title={title}>
        <p>{advice}</p>
      </Empty>
    </section>
  );
}

/** Files dropped anywhere, the key that runs, and a warning before edits are lost. */
function useWindowEvents({ openFile, run, draft }: Workspace): void {
  useEffect(() => {
    const controller = new AbortController();
    const options = { signal: controller.signal, capture: true };
    const take = (event: Event) => (event.preventDefault(), event.stopPropagation());
    const hasFiles = ({ dataTransfer }: DragEvent) => dataTransfer?.types.includes("Files");
    addEventListener("dragover", (event) => hasFiles(event) && take(event), options);
    addEventListener(
      "drop",
      (event) => hasFiles(event) && (take(event), [...event.dataTransfer!.files].forEach((file) => openFile(file))),
      options,
    );
    addEventListener(
      "keydown",
      (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && draft && (take(event), run()),
      options,
    );
    addEventListener("beforeunload", (event) => draft?.isEdited && event.preventDefault(), options);
    return () => controller.abort();
  });
}

function App() {
  const [theme, toggleTheme] = useTheme();
  const [failure, setFailure] = useState<string>();
  const [away, setAway] = useState<Error>();
  const { value: start } = useLatest(String(useTicks(FOLLOW_MS)), () =>
    get<Start>("view/start").then(
      (found) => (setAway(undefined), found),
      (error: Error) => (setAway(error), Promise.reject(error)),
    ),
  );
  const report = (error: unknown) => setFailure((error as Error).message);
  const workspace = useWorkspace(start?.opened ?? null, report);
  const [{ tab, model, draft }, examples] = [workspace, start?.examples ?? []];
  useWindowEvents(workspace);
  useEffect(() => setFailure(undefined), [model, tab]);
  useEffect(() => void (document.title = model ? `${model.name} – leapwave` : "leapwave"), [model]);
  if (away instanceof NeedsToken) return <TokenForm />;
  const isOpening = workspace.isBusy || !start;
  return (
    <ThemeContext.Provider value={theme}>
      <ReportContext.Provider value={report}>
        <Header {...{ workspace, examples, theme }} onTheme={toggleTheme} />
        {(away || failure) && (
          <p class="banner error" role="alert">
            <span class="grow">{away?.message ?? failure}</span>
            {!away && <button onClick={() => setFailure(undefined)}>Dismiss</button>}
          </p>
        )}
        {workspace.isStale && (
          <p class="banner warning" role="alert">
            <span class="grow">The file was saved elsewhere, and you have edits here.</span>
            <button onClick={workspace.reload}>Load it and drop my edits</button>
          </p>
        )}
        {/* The editor stays while it is hidden, and with it the history of its edits. */}
        <main hidden={tab !== "model"}>
          {model && draft ? (
            <ModelTab key={model.reference.document} {...{ model, draft }} />
          ) : isOpening ? (
            <section class="panel">
              <Empty title="Opening…" />
            </section>
          ) : (
            <Welcome {...{ workspace, examples }} />
          )}
        </main>
        {tab !== "model" && (
          <main>
            <Page workspace={workspace} />
          </main>
        )}
      </ReportContext.Provider>
    </ThemeContext.Provider>
  );
}

render(<App />, document.body);
