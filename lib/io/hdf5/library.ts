import type * as H5wasm from "h5wasm/node";

export type Hdf5 = typeof H5wasm;

/** The dataset that holds a data array's values, beside one dataset per dimension. */
export const VALUES_DATASET = "__xarray_dataarray_variable__";

/** The dataset that holds one piece of the file's JSON. */
export const jsonDataset = (piece: number): string => (piece === 0 ? "JSON_STRING" : `JSON_STRING_${piece}`);

let loading: Promise<Hdf5> | undefined;

/** h5wasm, loaded on first use: it costs each thread tens of megabytes. Its errors are thrown instead of printed. */
export function loadHdf5(): Promise<Hdf5> {
  loading ??= import("h5wasm/node").then(async (hdf5) => {
    (await hdf5.ready).activate_throwing_error_handler();
    return hdf5;
  });
  return loading;
}

/** The root cause of an error, out of the stack of C calls that HDF5 gives as its message. */
export function causeOf(error: unknown): string {
  const text = (error as Error | undefined)?.message ?? String(error);
  const system = /error message = '([^']+)'/.exec(text)?.[1];
  return system ?? [...text.matchAll(/ in \w+\(\): (.+)/g)].at(-1)?.[1] ?? text;
}

/** Lends `bytes` of the WebAssembly heap to a synchronous function. */
export function withHeap<Result>({ Module }: Hdf5, bytes: number, use: (address: number) => Result): Result {
  const address = Module._malloc(Math.max(bytes, 1));
  if (address === 0) throw new Error("out of memory");
  try {
    return use(address);
  } finally {
    Module._free(address);
  }
}

/** Runs `use` on an open file and closes it. A failure to close never hides an earlier one. */
export async function withFile<Result>(file: H5wasm.File, use: () => Promise<Result>): Promise<Result> {
  let result: Result;
  try {
    result = await use();
  } catch (error) {
    await Promise.allSettled([(async () => file.close())()]);
    throw error;
  }
  file.close();
  return result;
}
