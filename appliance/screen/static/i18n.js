// The pages' side of the translations. The box serves /messages.js in its language.

import { catalogue, language } from "/messages.js";

export { language };

// The translation of an English message, with each {name} in it filled from `values`.
export function _(message, values = {}) {
  const text = Object.hasOwn(catalogue, message) ? catalogue[message] : message;
  return text.replace(/\{(\w+)\}/g, (whole, name) => values[name] ?? whole);
}
