"""The ways in which the client leaves what it was doing."""

# What a port with other ideas raises in place of each exception.
OTHER = {
    "EXCP_MEM_READ": "EXCP_NATIVE_CALL",
    "EXCP_MEM_WRITE": "EXCP_NATIVE_CALL",
    "EXCP_NATIVE_CALL": "EXCP_MEM_READ",
    "EXCP_ILLEGAL_OP": "EXCP_MEM_READ",
    "EXCP_DIV_ZERO": "EXCP_ILLEGAL_OP",
    "EXCP_STACK": "EXCP_MEM_WRITE",
}


class Fault(Exception):
    """A Swimmer exception. The call and the PC are filled in on its way out."""

    def __init__(self, name: str, address: int | None = None) -> None:
        self.name = name
        self.address = address
        self.call: int | None = None
        self.pc: int | None = None


class Abandon(Exception):
    """The running code ends, with no exception."""


class Hangup(Exception):
    """The client drops its connection, and makes another."""


class Quit(Exception):
    def __init__(self, status: int) -> None:
        self.status = status


def object_to(side: str, name: str, address: int | None = None) -> None:
    """Raises what a ruling says, unless the side is one of those common to such rulings."""
    if side == "close":
        raise Hangup
    if side == "return":
        raise Abandon
    if side != "ignore":
        raise Fault(OTHER[name] if side == "other" else name, address)
