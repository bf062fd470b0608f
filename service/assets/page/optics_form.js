// The fields of the plan's [optics]. See docs/optics.md.

import { hint } from "./dom.js";
import { row } from "./form.js";
import { symbolOf } from "./format.js";
import { putIn } from "./plan_tree.js";

/** @import {Form} from "./form.js" */
/** @import {Table} from "./types.js" */

const UNKNOWN = "unknown";

/** @type {Record<string, string>} */
const LIGHTS = {
  [UNKNOWN]: "State only what you know. What is left unknown counts in U.",
  diffuse: "Diffuse: a glowing panel behind the part.",
  collimated: "Collimated: parallel light from behind the part, or a microscope's condenser.",
  top: "Top: light from the camera's side, such as a ring light.",
};

/** @param {Form} form @param {Table} tree */
export function opticsFields(form, tree) {
  /** @param {string | (() => string)} label @param {string} key */
  const number = (label, key) =>
    form.number(
      label,
      () => tree.optics?.[key],
      (value) => putIn(tree, "optics", key, value),
      UNKNOWN,
    );
  const light = () => tree.optics?.light ?? UNKNOWN;
  return [
    row(
      form.select(
        "Light",
        () => Object.keys(LIGHTS),
        light,
        (value) => putIn(tree, "optics", "light", value === UNKNOWN ? undefined : value),
      ),
      form.numberOr(
        "srgb",
        "Gamma",
        () => tree.optics?.gamma,
        (value) => putIn(tree, "optics", "gamma", value),
        UNKNOWN,
      ),
    ),
    form.live(hint(""), () => `${LIGHTS[light()]} Gamma is 1 for a linear camera, or may be srgb.`),
    row(
      number(() => `Thickness (${symbolOf(tree.unit ?? "px")})`, "thickness"),
      number("Aperture (NA)", "aperture"),
      number("Distortion", "distortion"),
    ),
    hint(
      "The thickness is the part's at its edges, and 0 for foil or chrome on glass. The lens's " +
        "data sheet gives its numerical aperture and its distortion, where 0.1 % is 0.001.",
    ),
  ];
}
