"""That the benchmark runs and reports. Its figures are not judged here."""

import shutil
import subprocess
import sys
import unittest

import kit

BENCH = kit.ROOT / "tests" / "bench"


class Bench(kit.Case):
    def python(self, *arguments):
        return subprocess.run([sys.executable, "-B", *arguments], cwd=BENCH, capture_output=True,
                              text=True, timeout=120)

    @unittest.skipUnless(shutil.which("wrk"), "wrk is not installed")
    def test_a_row_stands_beside_its_peers_and_sets_the_status(self):
        done = self.python("run.py", "--build", kit.BUILD, "--quick", "round-trips")
        self.assertEqual(done.returncode, int("missed" in done.stdout), done.stderr)
        for peer in ("wrk", "bare epoll"):
            self.assertRegex(done.stdout, rf"\| [1-9][\d,]+ +\| {peer} [1-9][\d,]+ +\| \d\.\d\d ")

    def test_a_row_that_cannot_be_measured_is_not_a_pass(self):
        done = self.python("run.py", "--build", self.folder, "--quick", "frames")
        self.assertEqual(done.returncode, 3)
        self.assertIn("bench_server is missing", done.stderr)

    def test_the_shared_program_is_as_long_as_the_table_says(self):
        text = self.python("-c", "import program; print(program.text())").stdout
        source = self.write("program.asm", text)
        self.assertIn(len(self.swimtest("asm", source, "--hex").stdout.split()), range(2000, 2020))
