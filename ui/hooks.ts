import { createContext, type RefObject } from "preact";
import { useContext, useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Size } from "../lib/plot/draw/layout.js";
import type { ThemeName } from "../lib/plot/draw/theme.js";
import type { Questions } from "../lib/server/view/questions.js";
import type { Reference } from "./api.js";
import { ask } from "./documents.js";

export const ThemeContext = createContext<ThemeName>("light");

/** The connection's epoch. */
export const EpochContext = createContext(0);

/** Shows the failure of something that the user asked for. */
export const ReportContext = createContext<(failure: unknown) => void>(() => {});

export interface Loading<Value> {
  /** The last that came, which stays while the next is on its way. */
  readonly value?: Value;
  readonly error?: string;
  readonly busy: boolean;
}

/** Loads whenever `key` changes, one request at a time, so that a dragged slider never builds a queue. */
export function useLatest<Value>(key: string | undefined, load: () => Promise<Value>): Loading<Value> {
  const [state, setState] = useState<{ key?: string; value?: Value; error?: string }>({});
  const isLoading = useRef(false);
  useEffect(() => {
    if (key === undefined || key === state.key || isLoading.current) return;
    isLoading.current = true;
    void load()
      .then(
        (value) => ({ key, value }),
        ({ message }: Error) => ({ key, value: state.value, error: message }),
      )
      .then((next) => {
        isLoading.current = false;
        setState(next);
      });
  }, [key, state]);
  return {
    value: state.value,
    error: key === state.key ? state.error : undefined,
    busy: key !== undefined && key !== state.key,
  };
}

export function useAnswer<Name extends keyof Questions>(
  reference: Reference | undefined,
  question: Name,
  details: Questions[Name][0] = {},
) {
  const epoch = useContext(EpochContext);
  return useLatest(reference && JSON.stringify([epoch, reference, question, details]), () =>
    ask(reference!, question, details),
  );
}

/** A number that goes up by one at each interval. */
export function useTicks(milliseconds: number): number {
  const [ticks, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((count) => count + 1), milliseconds);
    return () => clearInterval(timer);
  }, [milliseconds]);
  return ticks;
}

export function useSize(element: RefObject<HTMLElement | null>): Size | undefined {
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width > 0)
        setSize({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) });
    });
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return size;
}

/** The system's, until the user chooses. */
export function useTheme(): [ThemeName, () => void] {
  const query = matchMedia("(prefers-color-scheme: dark)");
  const [chosen, choose] = useState(localStorage.getItem("leapwave-theme"));
  const [isDark, setDark] = useState(query.matches);
  const theme = (chosen ? chosen === "dark" : isDark) ? "dark" : "light";
  useEffect(() => query.addEventListener("change", ({ matches }) => setDark(matches)), []);
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  const toggle = () => {
    const next = theme === "dark" ? "light" : "dark";
    localStorage.setItem("leapwave-theme", next);
    choose(next);
  };
  return [theme, toggle];
}
