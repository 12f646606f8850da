/** JSON that keeps arrays of floats whole, NaN and all. */
const KINDS = { Float32Array, Float64Array };
const PIECE = 0x8000;

function base64Of({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = "";
  for (let start = 0; start < bytes.length; start += PIECE)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + PIECE));
  return btoa(text);
}

export const pack = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) =>
    ArrayBuffer.isView(item) ? { floats: (item as Float32Array)[Symbol.toStringTag], base64: base64Of(item) } : item,
  );

export function unpack<Value>(json: string): Value {
  return JSON.parse(json, (_, item: { floats?: keyof typeof KINDS; base64?: string } | null) => {
    if (typeof item?.base64 !== "string" || !Object.hasOwn(KINDS, item.floats!)) return item;
    const text = atob(item.base64);
    const bytes = new Uint8Array(text.length);
    for (let n = 0; n < bytes.length; n++) bytes[n] = text.charCodeAt(n);
    return new KINDS[item.floats!](bytes.buffer);
  }) as Value;
}
