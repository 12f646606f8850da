import { readFileSync } from "node:fs";
import { drawn } from "../plot/drawn.js";
import { until } from "../programs.js";

/** What a user does and sees on the page that `current` gives. */
export function userOf(current) {
  const button = (name, within = current()) => within.getByRole("button", { name, exact: true });
  const idle = () => until(async () => (await current().locator("[aria-busy=true]:visible").count()) === 0);
  return {
    button,
    idle,
    pick: (name) => current().getByRole("radio", { name, exact: true }).check(),
    sees: (text) => current().getByText(text).filter({ visible: true }).first().waitFor(),
    picture: async (within = current()) =>
      drawn(
        await within
          .locator(".drawing:visible > svg")
          .first()
          .evaluate((svg) => new globalThis.XMLSerializer().serializeToString(svg)),
      ),
    async open(file) {
      await current().locator("header input[type=file]").setInputFiles(file);
      await idle();
    },
    async downloaded(name) {
      const [download] = await Promise.all([
        current().waitForEvent("download"),
        button(name).filter({ visible: true }).click(),
      ]);
      return readFileSync(await download.path());
    },
  };
}
