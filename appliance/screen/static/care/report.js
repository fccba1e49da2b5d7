// The report's answers, and the way to the whole of it.

import { api, h } from "/care/ui.js";
import { _ } from "/i18n.js";

export async function show(root) {
  root.replaceChildren(h("p", {}, _("One moment…")));
  const { findings } = await api("report");
  root.replaceChildren(
    ...findings.map(({ question, answers }) => h("section", { className: "card stack" }, h("h3", {}, question), answers.map((text) => h("p", {}, text)))),
    h("div", { className: "row" },
      h("a", { className: "button", href: "/api/report.html", target: "_blank" }, _("Each day, with charts")),
      h("a", { className: "button", href: "/api/report.html", download: "report.html" }, _("Save it, to send")),
    ),
    h("small", {}, _("The report holds nothing that the person typed.")),
  );
}
