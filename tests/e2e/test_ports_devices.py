"""Clients that follow every ruling pass with --strict, however small, slow or odd."""

from conform_case import built_in
from ports_case import JOBS, PortsCase, behind_relay, contrarian, free_sides

SMALL = ["max_packet_size=64", "program_size=256", "stack_size=8", "data_size=1", "resource_size=1",
         "image_slots=1", "sound_slots=1"]
OPTIONAL = ["eu", "screen", "sound", "encryption", "gzip", "debug_output", "pc_keyboard"]


def each(option, values):
    return [word for value in values for word in (option, value)]


class Devices(PortsCase):
    def pass_all_but_code(self, client):
        """The execution unit's vectors are half of the work, and all use the link alike."""
        self.conform("--client", client, "--jobs", JOBS, "--strict", "--skip", "opcode",
                     "--skip", "execution")
        self.assert_ran(0.97)

    def test_no_execution_unit(self):
        self.certify(built_in("--without", "eu"), "--strict")
        self.assert_ran(0.25)

    def test_no_optional_feature_at_all(self):
        self.certify(built_in(*each("--without", OPTIONAL)), "--strict")
        self.assert_ran(0.2)

    def test_small_limits(self):
        self.certify(built_in(*each("--feature", SMALL)), "--strict")
        self.assert_ran(0.6)

    def test_behind_a_link_that_delays_and_splits(self):
        self.pass_all_but_code(behind_relay("--endian", "big"))

    def test_every_free_choice_and_packets_once_a_frame(self):
        """Its frames are four times as quick as a screen's, and so is the test."""
        client = contrarian("--side", *free_sides(), "packets=once-a-frame", "frame_rate=120")
        self.pass_all_but_code(client)
