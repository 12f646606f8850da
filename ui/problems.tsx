import type { Description, Problem } from "../lib/server/view/questions.js";

export function Problems({
  problems,
  unchecked,
  onPick,
}: {
  readonly problems: readonly Problem[];
  /** Why the list may be out of date. It takes the place of the count. */
  readonly unchecked?: string;
  readonly onPick: (problem: Problem) => void;
}) {
  const count = (severity: string) => {
    const { length } = problems.filter((problem) => problem.severity === severity);
    return length === 0 ? [] : `${length} ${severity}${length === 1 ? "" : "s"}`;
  };
  return (
    <section class="problems" aria-label="Problems">
      <h2 class={unchecked ? "quiet" : problems.length === 0 ? "clean" : ""} aria-live="polite">
        {unchecked ?? (["error", "warning"].flatMap(count).join(", ") || "No problems")}
      </h2>
      <ul>
        {problems.map((problem) => (
          <li>
            <button class={problem.severity} onClick={() => onPick(problem)}>
              {problem.path.length > 0 && <code>{problem.path.join("/")}</code>} {problem.message}{" "}
              <span class="quiet">{problem.remedy}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function Notes({ scene }: Pick<Description, "scene">) {
  if (!scene?.notes.length) return null;
  return (
    <dl class="notes" aria-label="Notes">
      {scene.notes.map(([key, text]) => (
        <>
          <dt>{key}</dt>
          <dd>{text}</dd>
        </>
      ))}
    </dl>
  );
}
