// The versions of the person's profile.

import { api, apiAndRestart, button, h, tell } from "/care/ui.js";
import { _ } from "/i18n.js";

const ORIGINS = { calibrated: _("From a calibration"), learned: _("Learned in use"), borrowed: _("Somebody else's") };

export async function show(root) {
  const { versions, in_use, before } = await api("profiles");
  const use = async (number) => {
    await apiAndRestart("profiles/use", { number });
    await show(root);
    tell(_("Profile {number} is in use.", { number }));
  };
  const row = ({ number, when, origin, weak }) =>
    h("li", { className: "card" },
      h("span", {}, `${number} · ${when}`, h("small", {}, ORIGINS[origin] ?? origin, weak && ` · ${_("weak signal")}`)),
      number === in_use ? h("strong", {}, _("In use")) : button(_("Use this one"), () => use(number)),
    );
  root.replaceChildren(
    h("p", {}, _("A profile is what the box knows of the person's signal. If typing has suddenly got worse, go back to an earlier one.")),
    h("div", {}, before && button(_("Go back to the one before"), () => use(before), { className: "primary" })),
    versions.length ? h("ul", { className: "list" }, versions.map(row)) : h("p", {}, _("There is no profile yet.")),
  );
}
