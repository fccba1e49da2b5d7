"""EEG amplifiers."""

import json
import platform

from appliance.config.amplifier import AmplifierSettings
from appliance.config.amplifier_table import look_up
from appliance.drivers.amplifier.link import Link
from appliance.drivers.amplifier.supervisor import Amplifier
from appliance.errors import ApplianceError
from appliance.i18n import _

__all__ = ["Amplifier", "link_for"]


def link_for(settings: AmplifierSettings) -> Link:
    """The driver that the settings ask for. Nothing is opened yet."""
    if why := _refusal(settings.board_name):
        raise ApplianceError(
            _(
                '"amplifier.board": the {board} cannot work here: {why}.',
                board=settings.board,
                why=why,
            )
        )
    link = _driver(settings)
    if len(settings.electrodes) > link.spec.n_inputs:
        sites = look_up(settings.board).sites
        fault = _(
            '"amplifier.electrodes" names {count} electrodes, but the {board} has {inputs} inputs.',
            count=len(settings.electrodes),
            board=settings.board,
            inputs=link.spec.n_inputs,
        )
        remedy = _("Set it to {sites}, or fewer.", sites=json.dumps(sites))
        raise ApplianceError(f"{fault} {remedy}" if sites else fault)
    return link


def _refusal(board: str) -> str:
    if board == "unicorn" and platform.machine() == "aarch64":
        return _("its maker's library for ARM is 32-bit. Use an x86-64 box, or stream it by LSL")
    return look_up(board).refusal


def _driver(settings: AmplifierSettings) -> Link:
    from appliance.drivers.amplifier.cyton import CYTONS, DirectCyton

    if (board := settings.board_name) == "lsl":
        from appliance.drivers.amplifier.lsl import LslLink

        return LslLink(settings)
    if settings.driver != "direct":
        from appliance.drivers.amplifier.brainflow_link import BrainFlowLink, why_unusable

        if not (why := why_unusable()):
            return BrainFlowLink(settings)
        if settings.driver == "brainflow" or board not in CYTONS:
            raise ApplianceError(
                _(
                    "BrainFlow does not load on this machine ({why}). On ARM it has to be "
                    "compiled: see its documentation. The Cyton and Daisy work without it.",
                    why=why,
                )
            )
    if board not in CYTONS:
        raise ApplianceError(
            _(
                '"amplifier.driver" is "direct", which knows only {known}; the board is "{board}".',
                known=", ".join(CYTONS),
                board=settings.board,
            )
        )
    return DirectCyton(settings.port, CYTONS[board], settings.electrodes)
