"""Runs any client behind a link that delays its bytes and splits them, both ways.

    swimtest conform --client 'python3 relay.py {host} {port} swimtest client 127.0.0.1:@PORT'
"""

import argparse
import asyncio
import random
import sys
import time
from contextlib import suppress
from ipaddress import IPv4Address

READ_BYTES = 1 << 16
PIECES = [1, 2, 3, 5, 7, 33, 130, 537, 1460]
DRAIN_S = 2


class Relay:
    def __init__(self, arguments: argparse.Namespace) -> None:
        self.server = str(arguments.host), arguments.port
        self.delay: float = arguments.delay_ms / 1000
        self.chance = random.Random(arguments.seed)
        self.links: set[asyncio.Future[tuple[None, None]]] = set()

    async def carry(self, source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
        """One direction. Bytes keep arriving while earlier ones wait, as on a long wire."""
        wire: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()
        delivery = asyncio.create_task(self.deliver(wire, sink))
        with suppress(OSError):
            while data := await source.read(READ_BYTES):
                wire.put_nowait((time.monotonic() + self.delay * self.chance.uniform(1, 2), data))
        wire.put_nowait((time.monotonic() + self.delay, b""))
        with suppress(OSError):
            await delivery

    async def deliver(self, wire: asyncio.Queue[tuple[float, bytes]],
                      sink: asyncio.StreamWriter) -> None:
        while True:
            due, data = await wire.get()
            await asyncio.sleep(due - time.monotonic())
            if not data:
                sink.write_eof()
                return
            while data:
                size = self.chance.choice(PIECES)
                sink.write(data[:size])
                await sink.drain()
                data = data[size:]

    async def accept(self, from_client: asyncio.StreamReader,
                     to_client: asyncio.StreamWriter) -> None:
        with suppress(OSError):
            from_server, to_server = await asyncio.open_connection(*self.server)
            link = asyncio.gather(self.carry(from_client, to_server),
                                  self.carry(from_server, to_client))
            self.links.add(link)
            await link
            self.links.remove(link)
            to_server.close()
        to_client.close()

    async def run(self, command: list[str]) -> int:
        """Returns the client's exit status, as a shell would."""
        listener = await asyncio.start_server(self.accept, "127.0.0.1", 0)
        port = str(listener.sockets[0].getsockname()[1])
        client = await asyncio.create_subprocess_exec(
            *(word.replace("@PORT", port) for word in command))
        status = await client.wait()
        if self.links:
            await asyncio.wait(self.links, timeout=DRAIN_S)
        return status if status >= 0 else 128 - status


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--delay-ms", type=float, default=1, help="each way, or up to twice that")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("host", type=IPv4Address, help="in 127.0.0.0/8")
    parser.add_argument("port", type=int)
    parser.add_argument("command", nargs=argparse.REMAINDER, help="@PORT becomes the relay's port")
    arguments = parser.parse_args()
    if not arguments.host.is_loopback or not arguments.command:
        parser.error("it needs a loopback address and a command")
    return asyncio.run(Relay(arguments).run(arguments.command))


if __name__ == "__main__":
    sys.exit(main())
