"""Encryption sessions. The library loads on first use, since most launches never need it."""

import warnings
from itertools import cycle
from typing import Any, Protocol

from .sides import Sides
from .words import round_up

BLOCK = 8
LONGEST_KEY = 52
PKCS1_OVERHEAD = 11
OAEP_OVERHEAD = 42


class Session(Protocol):
    two_way: bool

    def encrypt(self, packet: bytes) -> bytes: ...

    def decrypt(self, body: bytes) -> bytes | None:
        """None if it cannot be."""


class Blowfish:
    two_way = True

    def __init__(self, sides: Sides, key: bytes, seed: int) -> None:
        from cryptography.hazmat.primitives.ciphers import Cipher, modes
        with warnings.catch_warnings(action="ignore"):
            from cryptography.hazmat.primitives.ciphers.algorithms import Blowfish as Algorithm

        salt = seed.to_bytes(4, "little" if sides.session_key == "seed-reversed" else "big")
        key = key[:LONGEST_KEY] + salt
        if sides.session_key == "seed-xored":
            key = bytes(a ^ b for a, b in zip(key, cycle(salt)))
        mode: Any = modes.ECB() if sides.cipher_mode == "ecb" else modes.CBC(bytes(BLOCK))
        self.cipher: Cipher[modes.CBC] = Cipher(Algorithm(key), mode)
        self.chained = sides.cipher_mode != "unchained"
        self.outward, self.inward = self.cipher.encryptor(), self.cipher.decryptor()

    def encrypt(self, packet: bytes) -> bytes:
        stream = self.outward if self.chained else self.cipher.encryptor()
        return stream.update(packet.ljust(round_up(len(packet), BLOCK), b"\0"))

    def decrypt(self, body: bytes) -> bytes | None:
        stream = self.inward if self.chained else self.cipher.decryptor()
        return None if len(body) % BLOCK else stream.update(body)


class Rsa:
    """Raises ValueError if the key is not one."""

    two_way = False

    def __init__(self, sides: Sides, key: bytes) -> None:
        from cryptography.hazmat.primitives import hashes, serialization
        from cryptography.hazmat.primitives.asymmetric import padding, rsa

        load = (serialization.load_pem_public_key if sides.rsa == "pem"
                else serialization.load_der_public_key)
        public = load(key)
        if not isinstance(public, rsa.RSAPublicKey):
            raise ValueError("not an RSA key")
        self.key = public
        oaep = sides.rsa == "oaep"
        self.padding = (padding.OAEP(padding.MGF1(hashes.SHA1()), hashes.SHA1(), None) if oaep
                        else padding.PKCS1v15())
        self.room = public.key_size // 8 - (OAEP_OVERHEAD if oaep else PKCS1_OVERHEAD)

    def encrypt(self, packet: bytes) -> bytes:
        return b"".join(self.key.encrypt(packet[at:at + self.room], self.padding)
                        for at in range(0, len(packet), self.room))

    def decrypt(self, body: bytes) -> bytes | None:
        return None
