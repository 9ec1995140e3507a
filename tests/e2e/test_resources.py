"""Resources, pictures and encryption in `swimtest client`, against servers that the tests play."""

import gzip
import hashlib
import resource
import signal
import struct

from kit import CONSTANTS as K
from peer import call, echo, packet, write_io
from pictures import make_png, read_png
from test_client import QUIT, ClientCase

NAME, HASH, DATA = 0x01000000, 0x01001000, 0x02000000
APPLICATION = "0000000a0000000b0000000c0000000d"
CHUNK = 60000


def write(memory, offset, content):
    return b"".join(
        packet("CMD_DATA", K[memory], offset + at, tail=content[at:at + CHUNK])
        for at in range(0, len(content), CHUNK)
    )


def store(name, content, kind="RTYPE_RAW"):
    """Creates a resource empty and fills it. Its name stays at NAME, and its hash at HASH."""
    return (write("DATA_MEM", NAME, name + b"\0")
            + write("DATA_MEM", HASH, hashlib.md5(content).digest())
            + call("CALL_CREATE_RESOURCE", HASH, NAME, 0, len(content), K[kind])
            + write("RESOURCE_MEM", 0, content))


class MediaCase(ClientCase):
    def ready(self, *options, **more):
        client, peer = self.connected(*options, **more)
        peer.send(write_io("IO_APPID", 10, 11, 12, 13),
                  *(call("CALL_MAP_MEM", bank, 0x2000, K["DATA_MEM"] | K["MEM_8BIT"])
                    for bank in (1, 2)))
        return client, peer

    def result(self, peer):
        cmd, event, _, _, code, _ = peer.receive_words()
        self.assertEqual((cmd, event), (K["CMD_EVENT"], K["VEC_RESULT"]))
        return code

    def load(self, peer, name, length, offset=0):
        """Part of a resource, or None if the client does not have it."""
        peer.send(write("DATA_MEM", NAME, name + b"\0"),
                  call("CALL_LOAD_RESOURCE", 0, NAME, DATA, offset, length))
        if self.result(peer) == K["RC_ERR_RES_NOT_FOUND"]:
            return None
        peer.send(call("CALL_SEND_DATA", DATA, length))
        return peer.receive()[2][4:]


class Folder(MediaCase):
    def test_a_kill_loses_nothing_that_was_stored(self):
        large = bytes(range(256)) * 4096
        client, peer = self.ready("--resources", "store")
        self.barrier(peer, store(b"tiles.bin", large),
                     store(b"../../Notes", gzip.compress(b"packed text"), "RTYPE_GZIP"))
        client.kill()
        client.wait()
        kept = self.folder / "store" / APPLICATION / f"{hashlib.md5(large).hexdigest()}=tiles.bin"
        self.assertTrue(kept.read_bytes().endswith(large))
        self.assertEqual(len(list(self.folder.rglob("*"))), 4)

        _, peer = self.ready("--resources", "store")
        self.assertEqual(self.load(peer, b"tiles.bin", 3, len(large) - 3), large[-3:])
        self.assertEqual(self.load(peer, b"../../Notes", 11), b"packed text")
        peer.send(write_io("IO_APPID", 99))
        self.assertIsNone(self.load(peer, b"tiles.bin", 1))

    def test_a_kill_amid_replacements_leaves_a_whole_version(self):
        versions = [bytes([number]) * 0x2000 for number in range(1, 200)]
        steps = [write("DATA_MEM", DATA, version)
                 + call("CALL_CREATE_RESOURCE", 0, NAME, DATA, len(version), K["RTYPE_RAW"])
                 for version in versions]
        client, peer = self.ready("--resources", "store")
        self.barrier(peer, write("DATA_MEM", NAME, b"score\0"), steps[0])
        peer.send(*steps[1:])
        client.kill()
        client.wait()
        client, peer = self.ready("--resources", "store")
        self.assertIn(self.load(peer, b"score", 0x2000), versions)
        peer.send(QUIT)
        self.assertNotIn("left alone", client.communicate()[1])

    def test_a_foreign_file_is_reported_as_text_and_kept(self):
        foreign = self.write(f"store/{APPLICATION}/\x1b[2Jnotes", "mine")
        client, peer = self.ready("--resources", "store")
        peer.send(call("CALL_REMOVE_RESOURCES", 0, 0, 0), QUIT)
        self.assert_exits(client, 0, "\\x1B[2Jnotes is left alone: it is not a resource file")
        self.assertEqual(foreign.read_text(), "mine")

    def test_a_write_that_fails_ends_the_run_before_the_server_hears_back(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        client, peer = self.ready("--resources", "store", preexec_fn=limit_files)
        peer.send(store(b"big", bytes(2000)), echo(1))
        self.assert_exits(client, 3, "=big: File too large")
        self.assertIsNone(peer.receive())


class Screenshot(MediaCase):
    def test_tiles_of_a_stored_png_are_blended_and_clipped(self):
        red, clear, veil, blue = 0xFFFF0000, 0x0000FF00, 0x33FFFFFF, 0xFF0000FF
        client, peer = self.ready("--screenshot", "screen.png", "--feature", "screen_width=4",
                                  "--feature", "screen_height=2")
        peer.send(store(b"tiles", make_png([[red, clear], [veil, red]]), "RTYPE_PNG"),
                  call("CALL_CREATE_IMAGE_FR", 0, HASH, 0, 0))
        self.assertEqual(self.result(peer), K["RC_SUCCESS"])
        peer.send(call("CALL_DEFINE_IMAGE_TILING", 0, 2, 1, 2, 0),
                  call("CALL_CLEAR_AREA", 0, 0, 4, 2, blue),
                  call("CALL_RENDER_IMAGE", 0, 0, 0, 0),
                  write_io("IO_CLIPX1", 3),
                  call("CALL_RENDER_IMAGE", 0, 1, 2, 1), QUIT)
        self.assert_exits(client, 0)
        self.assertEqual(read_png(self.folder / "screen.png"),
                         [[red, blue, blue, blue], [blue, blue, 0xFF3333FF, blue]])


def der(tag, *parts):
    content = b"".join(parts)
    return bytes([tag, *([0x81] if len(content) > 127 else []), len(content)]) + content


class Encryption(MediaCase):
    def test_rsa_can_be_read_with_plain_arithmetic(self):
        p, q, e = 2**521 - 1, 2**607 - 1, 65537
        size = (521 + 607) // 8
        numbers = der(0x30, der(2, (p * q).to_bytes(size + 1, "big")), der(2, b"\1\0\1"))
        algorithm = der(0x30, der(6, bytes.fromhex("2a864886f70d010101")), der(5))
        _, peer = self.ready()
        peer.send(store(b"key7", der(0x30, algorithm, der(3, b"\0", numbers))),
                  call("CALL_SET_ENCRYPTION", 7, 0, K["ENCR_RSA_FROM_RES"]))
        self.assertEqual(self.result(peer), K["RC_SUCCESS"])
        secret = bytes(range(200))
        peer.send(write("DATA_MEM", DATA, secret), call("CALL_SEND_DATA", DATA, len(secret)))
        cmd, _, payload = peer.receive()
        plain = b""
        for (block,) in struct.iter_unpack(f"{size}s", payload):
            number = pow(int.from_bytes(block, "big"), pow(e, -1, (p - 1) * (q - 1)), p * q)
            padded = number.to_bytes(size, "big")
            self.assertEqual(padded[:2], b"\0\2")
            plain += padded[padded.index(0, 2) + 1:]
        self.assertEqual((cmd, plain), (K["CMD_CRYPT"], write("DATA_MEM", DATA, secret)))
