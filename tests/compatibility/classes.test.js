// To follow a new Tidy3D, raise FORMAT_VERSION and install that client: these tests then list what has changed.
import { validateSimulation } from "../../dist/index.js";
import { DATA_ARRAY_DIMS } from "../../dist/model/data-array-types.js";
import { classNames, shapeOf } from "../../dist/model/schemas/component.js";
import "../../dist/model/schemas/inputs.js";
import "../../dist/model/schemas/results.js";
import { simulation } from "../checks/cases.js";
import { python, withClient } from "../client.js";

let answer;
const client = () => (answer ??= python(new URL("classes.py", import.meta.url)));

const eachField = (describe) =>
  Object.entries(client().classes).flatMap(([tag, fields]) =>
    Object.entries(fields).flatMap(([name, theirs]) => {
      const difference = shapeOf(tag)[name] && describe(shapeOf(tag)[name], theirs, `${tag}.${name}`);
      return difference ? [`${tag}.${name}: ${difference}`] : [];
    }),
  );

/** The classes and fixed words that a schema allows, at any depth of lists. */
function choicesOf(schema) {
  const { def } = schema;
  const tag = def.shape?.type?.def.innerType ?? def.shape?.type;
  if (tag) return tag.def.values;
  const inner = [def.innerType, def.out, def.element, def.valueType, def.getter?.(), def.options, def.items];
  const words = (def.values ?? Object.values(def.entries ?? {})).filter((word) => /^(?!-?Infinity|-?\d)/.test(word));
  return [...words.filter((word) => typeof word === "string"), ...inner.flat().filter(Boolean).flatMap(choicesOf)];
}

/** Keys in order, and infinity as files spell it. The client works out `sort_order` when it is left unset. */
const spelt = (value) =>
  JSON.stringify(value, (key, item) => {
    if (key === "sort_order") return undefined;
    if (item === Infinity) return "Infinity";
    return item?.type ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item;
  });

withClient("our classes, and their fields, are the client's", () => {
  const names = (tags, fieldsOf) => Object.fromEntries(tags.map((tag) => [tag, Object.keys(fieldsOf(tag)).sort()]));
  const { classes } = client();
  expect(names(classNames(), shapeOf)).toEqual(names(Object.keys(classes), (tag) => classes[tag]));
});

withClient("each field has the client's default, or is required as it is there", () => {
  // Without its data such a class is of no use, so here the data are required.
  const differences = eachField((schema, theirs, name) => {
    const [ours, wanted] = [spelt(schema.safeParse(undefined).data), spelt(theirs.default)];
    return ours !== wanted && !(name.endsWith("_dataset") && ours === undefined) && `${ours}, not ${wanted}`;
  });
  expect(differences).toEqual([]);
});

withClient("each field takes the client's classes and words", () => {
  const differences = eachField((schema, { choices }, name) => {
    const ours = [...new Set(choicesOf(schema))].sort().join();
    // The client's annotation of this field is a name that it never resolves.
    return !name.endsWith(".derived_from") && ours !== choices.join() && `${ours}, not ${choices}`;
  });
  expect(differences).toEqual([]);
});

withClient("each number may reach the client's inclusive bounds, and not its exclusive ones", () => {
  const differences = eachField((schema, { bounds }) =>
    Object.entries(bounds)
      .filter(([kind, bound]) => schema.safeParse(bound).success !== kind.endsWith("e"))
      .join(),
  );
  expect(differences).toEqual([]);
});

withClient("data arrays have the client's dimensions", () => {
  const { arrays } = client();
  const missing = Object.keys(arrays).filter((name) => !(name in DATA_ARRAY_DIMS));
  // The client allows these in a FieldOverlapData, where no solver puts them.
  expect(missing.filter((name) => !/^EMEScalar|Cylindrical/.test(name))).toEqual([]);
  expect(arrays).toMatchObject(DATA_ARRAY_DIMS);
});

withClient("the client's classes for heat, charge and EME are refused by name, as a file and as a part", () => {
  const { elsewhere } = client();
  expect(elsewhere).toEqual(expect.arrayContaining(["HeatChargeSimulation", "EMESimulation", "TemperatureMonitor"]));
  const misread = elsewhere.filter((type) =>
    [{ type, size: [1, 1, 1], solid_spec: null }, simulation({ monitors: [{ type, name: "m" }] })].some((input) => {
      const { errors } = validateSimulation(input);
      return errors.length !== 1 || errors[0].code !== "unsupported" || !errors[0].message.includes(type);
    }),
  );
  expect(misread).toEqual([]);
});
