/** What is open, and what the user can do with it. */
import { useEffect, useRef, useState } from "preact/hooks";
import { hasEnded, type JobRecord } from "../lib/remote/api.js";
import type { Start } from "../lib/server/view/questions.js";
import { ask, post, type Reference, upload } from "./api.js";
import { useJob } from "./job.js";
import { type Model, useDraft } from "./model.js";
import type { Result } from "./results-tab.js";

export type Tab = "model" | "run" | "results" | "queue";

export function useWorkspace(opened: Start["opened"], report: (failure: unknown) => void) {
  const [tab, setTab] = useState<Tab>("model");
  const [model, setModel] = useState<Model>();
  const [results, setResults] = useState<readonly Result[]>([]);
  const [shown, setShown] = useState<string>();
  const [submitted, setSubmitted] = useState<JobRecord>();
  const [pending, setPending] = useState(0);
  const [draft, followed] = [useDraft(model), useJob(submitted)];
  /** The save of the opened file that was last read, and the job whose end should bring up its result. */
  const [seen, awaited] = [useRef<string>(undefined), useRef<string>(undefined)];

  const attempt = (work: () => Promise<unknown>) => {
    setPending((count) => count + 1);
    return work()
      .catch(report)
      .finally(() => setPending((count) => count - 1));
  };
  const mayDiscard = () => !draft?.isEdited || confirm("Discard your edits? Download keeps them.");

  function addResult(result: Result): void {
    const { document } = result.reference;
    setResults((all) => {
      const others = all.filter(({ reference }) => reference.document !== document);
      const own = all.find(({ reference }) => reference.document === document)?.name;
      const name =
        own ??
        (others.some((other) => other.name === result.name) ? `${result.name} (${others.length + 1})` : result.name);
      return [{ ...result, name }, ...others];
    });
    setShown(document);
  }

  async function open(reference: Reference, name: string, { isQuiet = false } = {}): Promise<void> {
    const description = await ask(reference, "description");
    if (description.kind === "result") addResult({ reference, description, name });
    else {
      const [fault] = description.problems;
      const text = await ask(reference, "text");
      if (text === "null" && fault) throw new Error(`${name} cannot be opened. ${fault.message} ${fault.remedy ?? ""}`);
      if (!isQuiet && !mayDiscard()) return;
      setModel({ reference, description, name, text });
    }
    if (!isQuiet) setTab(description.kind === "result" ? "results" : "model");
  }

  const reload = (isQuiet: boolean) => {
    seen.current = opened!.stamp;
    return attempt(() => open({ document: "opened", stamp: opened!.stamp }, opened!.name, { isQuiet }));
  };
  const isFollowing =
    model?.reference.document === "opened" || results.some(({ reference }) => reference.document === "opened");
  const isStale = Boolean(opened && isFollowing && opened.stamp !== seen.current);
  useEffect(() => {
    if (opened && seen.current === undefined) void reload(false);
    else if (isStale && !(model?.reference.document === "opened" && draft?.isEdited)) void reload(true);
  }, [opened?.stamp, draft?.isEdited]);

  const openResult = ({ id, name }: JobRecord, isQuiet = false) =>
    attempt(() => open({ document: `result:${id}` }, name ?? id.slice(0, 8), { isQuiet }));
  const job = followed?.job;
  useEffect(() => {
    if (job?.state !== "done" || awaited.current !== job.id) return;
    awaited.current = undefined;
    void openResult(job, tab !== "run" || job.warnings.length > 0);
  }, [job]);

  const isRunning = job !== undefined && !hasEnded(job);
  return {
    ...{
      tab,
      setTab,
      model,
      draft,
      followed,
      results,
      isRunning,
      isStale: isStale && draft?.isEdited,
      isBusy: pending > 0,
    },
    result: results.find(({ reference }) => reference.document === shown),
    showResult: ({ reference }: Result) => setShown(reference.document),
    openResult,
    reload: () => reload(true),
    openExample: (id: string) => attempt(() => open({ document: id }, id.replace("example:", ""))),
    openFile: (file: File) => attempt(async () => open({ document: await upload(file.name, file) }, file.name)),
    editSetUp: ({ reference, name }: Result) =>
      attempt(async () => {
        const text = await ask(reference, "text");
        if (text === null) throw new Error("This simulation is too long to edit here.");
        await open(
          { document: await upload("set-up.json", text), base: reference.document },
          name.replace(/(\.result)?\.\w+$|$/, ".json"),
        );
      }),
    watch: (other: JobRecord) => (setSubmitted(other), setTab("run")),
    run: () =>
      attempt(async () => {
        const next = await post<JobRecord>("view/run", { ...(await draft!.send()), name: draft!.name });
        awaited.current = next.id;
        setSubmitted(next);
        setTab("run");
      }),
    cancel: () => attempt(() => post(`v1/jobs/${job!.id}/cancel`)),
  };
}

export type Workspace = ReturnType<typeof useWorkspace>;
