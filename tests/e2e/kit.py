"""What the end-to-end tests share: where things are, and how to run the program."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SWIMTEST_BUILD", ROOT / "build")).resolve()
SWIMTEST = str(BUILD / "swimtest")
SHARED = Path(os.environ.get("SWIMTEST_SHARED", ROOT.parent / "shared"))
PYTHON_PORT = SHARED / "port" / "swimmer_port.py"
CONSTANTS = {
    name: int(value, 0)
    for name, value in re.findall(
        r"^(\w+) *= *(\w+)", (ROOT / "core" / "swimmer.const").read_text(), re.MULTILINE
    )
}

needs_shared = unittest.skipUnless(PYTHON_PORT.exists(), "../shared is not there")


class Case(unittest.TestCase):
    """A test with a scratch folder, whose processes end with it."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="swimtest-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        """Writes bytes, text, or anything else as JSON, and returns the path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if not isinstance(content, (bytes, str)):
            content = json.dumps(content, indent=1)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def read_json(self, name):
        return json.loads((self.folder / name).read_text())

    def swimtest(self, *arguments, status=0, timeout=120, **options):
        """Runs the program in the scratch folder, and checks its exit status if not None."""
        done = subprocess.run(
            [SWIMTEST, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True,
            timeout=timeout, **options,
        )
        if status is not None:
            self.assertEqual(done.returncode, status, (done.stdout + done.stderr)[-6000:])
        return done

    def start(self, *command, **options):
        """Starts any command in the background, with its output in pipes."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options}
        process = subprocess.Popen(list(map(str, command)), cwd=self.folder, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process
