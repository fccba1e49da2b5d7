"""The daemon's side of `bci pair` and `bci unpair`."""

import socket
from collections.abc import Callable

from appliance.errors import ApplianceError
from appliance.service.control import Reply
from appliance.store.pairings import CODE_LIFE_S, Pairings


def pairing_orders(
    pairings: Pairings, network: bool, port: int
) -> dict[str, Callable[[str], Reply]]:
    def pair(name: str) -> Reply:
        if not network:
            raise ApplianceError(
                "The pages are not on the home network. "
                "Set network = true under [screen] in the config, and run `bci restart`."
            )
        code = pairings.offer(name)
        return {
            "code": code,
            "message": f"On the tablet, open http://{socket.gethostname()}.local:{port}/ "
            f"(or the box's address with :{port}) and type {code[:4]} {code[4:]}. "
            f"The code works once, within {CODE_LIFE_S // 60} minutes.",
        }

    def unpair(name: str) -> Reply:
        pairings.remove(name)
        return {"message": f'"{name}" is unpaired.'}

    def paired(_: str) -> Reply:
        return {"message": "\n".join(pairings.names()) or "No tablet is paired."}

    return {"pair": pair, "unpair": unpair, "paired": paired}
