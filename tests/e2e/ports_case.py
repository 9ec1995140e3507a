"""What the tests with faithful ports share."""

import shlex
import sys

import kit
from conform_case import ConformCase
from shuffle import as_text, shuffled

PORTS = kit.ROOT / "tests" / "ports"
sys.path.append(str(PORTS))

from contrarian import sides  # noqa: E402

# These clients spend most of a run waiting, for a frame, a retry or the harness's patience.
JOBS = 4


def launcher(script, *arguments):
    """It is launched often, so its bytecode is kept, whatever the environment says."""
    python = shlex.join([sys.executable, "-E", "-X", f"pycache_prefix={kit.BUILD / 'pycache'}",
                         str(PORTS / script)])
    return f"{python} {{host}} {{port}} {shlex.join(map(str, arguments))}"


def contrarian(*options):
    return launcher("port.py", *options)


def behind_relay(*options):
    return launcher("relay.py", kit.SWIMTEST, "client", *options, "127.0.0.1:@PORT")


def free_sides():
    return [f"{name}={choices[0]}" for name, choices in sides.CHOICES.items()
            if sides.RULING[name] == sides.FREE and name not in sides.WIDE_GATES]


class PortsCase(ConformCase):
    def certify(self, client, *options):
        self.conform("--client", client, "--jobs", JOBS, *options, timeout=280)
        self.assertTrue(self.report["certified"])

    def constants(self, seed):
        return "--const", self.write("port.const", as_text(shuffled(seed)))

    def having(self, verdict):
        return [result for result in self.results.values() if result["verdict"] == verdict]

    def differing(self):
        return {ruling for result in self.having("differs") for ruling in result["rulings"]}

    def assert_ran(self, share):
        """A port that is skipped throughout would be certified too."""
        self.assertLessEqual(len(self.having("skip")), (1 - share) * len(self.results))
