"""EEG amplifiers."""

from appliance.config.amplifier import AmplifierSettings
from appliance.drivers.amplifier.link import Link
from appliance.drivers.amplifier.supervisor import Amplifier
from appliance.errors import ApplianceError

__all__ = ["Amplifier", "link_for"]


def link_for(settings: AmplifierSettings) -> Link:
    """The driver that the settings ask for. Nothing is opened yet."""
    link = _driver(settings)
    if len(settings.electrodes) > link.spec.n_inputs:
        raise ApplianceError(
            f'"amplifier.electrodes" names {len(settings.electrodes)} electrodes, '
            f"but the {settings.board} has {link.spec.n_inputs} inputs."
        )
    return link


def _driver(settings: AmplifierSettings) -> Link:
    from appliance.drivers.amplifier.cyton import CYTONS, DirectCyton

    board = settings.board.lower().replace("-", "_").removesuffix("_board")
    if settings.driver != "direct":
        from appliance.drivers.amplifier.brainflow_link import BrainFlowLink, why_unusable

        if not (why := why_unusable()):
            return BrainFlowLink(board, settings.port, settings.options)
        if settings.driver == "brainflow" or board not in CYTONS:
            raise ApplianceError(
                f"BrainFlow does not load on this machine ({why}). On ARM it has to be compiled: "
                "see its documentation. The Cyton and Daisy work without it."
            )
    if board not in CYTONS:
        raise ApplianceError(
            f'"amplifier.driver" is "direct", which knows only {" and ".join(CYTONS)}; '
            f'the board is "{settings.board}".'
        )
    return DirectCyton(settings.port, CYTONS[board])
