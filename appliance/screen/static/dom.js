export const byId = (id) => document.getElementById(id);

// Text only ever goes in as text, whatever a label holds.
export function element(tag, className = "", text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

export function useStyle(href) {
  const link = Object.assign(element("link"), { rel: "stylesheet", href });
  document.head.append(link);
  return new Promise((done) => (link.onload = link.onerror = done));
}
