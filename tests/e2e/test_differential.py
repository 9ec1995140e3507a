"""swimtest fuzz."""

import re
import shlex
import signal
import sys

import kit
import shuffle
from conform_case import ConformCase, built_in, faulty


def python_client(script, *options):
    return shlex.join([sys.executable, "-B", str(script), *map(str, options)]) + " {host} {port}"


def slipping(slip):
    return python_client(kit.ROOT / "tests" / "e2e" / "slipping_port.py", slip)


class FuzzCase(ConformCase):
    def fuzz(self, *arguments, cases=64, seed=1, status=0):
        done = self.swimtest("fuzz", "--seed", seed, "--cases", cases, *arguments, status=status)
        self.assertIn(f"seed {seed}\n", done.stdout)
        return done.stdout

    def assert_agrees(self, *arguments):
        output = self.fuzz(*arguments)
        self.assertIn("NO DIFFERENCE  64 cases", output)
        self.assertEqual(list(self.folder.glob("fuzz-*")), [])
        return output


class Faithful(FuzzCase):
    def test_built_in_with_other_numbers(self):
        self.assert_agrees("--const", self.write("c", shuffle.as_text(shuffle.shuffled(3))))

    def test_small_big_endian_device(self):
        limits = ["stack_size=8", "program_size=128", "max_packet_size=64", "data_size=2"]
        options = [f"--feature={limit}" for limit in limits]
        self.assert_agrees("--client", built_in("--endian", "big", *options))

    def test_no_execution_unit(self):
        output = self.assert_agrees("--client", built_in("--without", "eu"))
        self.assertIn("without code: the client has no execution unit", output)

    def test_other_side_of_every_open_point(self):
        port = kit.ROOT / "tests" / "ports" / "port.py"
        output = self.assert_agrees("--client", python_client(port, "--crowd", 0))
        self.assertNotIn("without 8-bit banks", output)
        output = self.assert_agrees("--client", python_client(port, "--crowd", 5))
        for subject in "8-bit banks", "OP_FIXMUL", "multicalls":
            self.assertIn(f"without {subject}: ", output)

    @kit.needs_shared
    def test_python_port(self):
        self.assert_agrees("--client", python_client(kit.PYTHON_PORT))


class Differences(FuzzCase):
    def find(self, slip, suspect, verdict="fail", options=()):
        """The saved vector, which must fail on the port and pass on the built-in client."""
        client = ["--client", slipping(slip), *options]
        self.output = self.fuzz(*client, "--out", "a/b", cases=2000, status=1)
        self.assertRegex(self.output, rf"suspects?: {suspect}\b")
        self.assertIn("saved as a/b/fuzz-1.json", self.output)
        self.conform(*client, "--vectors", "a/b", status=1)
        self.assertEqual(self.verdicts, {"fuzz/seed-1": verdict})
        # No protocol number is in it, so it passes with any.
        constants = self.write("c", shuffle.as_text(shuffle.shuffled(1)))
        self.conform("--vectors", "a/b", "--const", constants)
        self.assertEqual(self.verdicts, {"fuzz/seed-1": "pass"})
        return self.read_json("a/b/fuzz-1.json")

    def test_wrong_value(self):
        vector = self.find("min", "OP_MIN")
        self.assertRegex("\n".join(vector["code"]), r"\Amin r1\d, r1\d, r1\d\Z")
        self.assertEqual(sorted(vector["given"].values()), [-1, 0])
        self.assertIn("swimtest's own client", vector["why"])
        self.assertIn("expected -1 (0xFFFFFFFF), got 0", self.output)
        again = re.search("again: (.*)", self.output)[1]
        self.assertIn("FAIL fuzz/seed-1", self.swimtest(*shlex.split(again)[1:], status=1).stdout)

    def test_far_branch(self):
        self.assertLessEqual(len(self.find("distance", "OP_BRAF")["code"]), 3)

    def test_native_function(self):
        vector = self.find("copy", "CALL_MEMCPY")
        self.assertEqual((vector["call"], vector["args"][2]), ("CALL_MEMCPY", 3))
        self.assertNotIn("code", vector)

    def test_crash(self):
        self.assertEqual(len(self.find("crash", "OP_MADD3C?", "error")["code"]), 1)
        self.assertIn("killed by signal", self.output)

    def test_hang(self):
        output = self.fuzz("--client", slipping("hang"), "--timeout", "1s", status=1)
        self.assertIn("the client hung", output)
        self.assertIn("madd", (self.folder / "fuzz-1.json").read_text())

    def test_fleeting_fault_is_saved_beside_an_earlier_finding(self):
        earlier = self.write("fuzz-1.json", "earlier")
        output = self.fuzz("--client", slipping("once"), cases=2000, status=1)
        self.assertIn("did not show again", output)
        self.assertEqual(earlier.read_text(), "earlier")
        self.conform("--vectors", "fuzz-1-2.json")
        self.assertEqual(self.verdicts, {"fuzz/seed-1-2": "pass"})


class Running(FuzzCase):
    def test_a_seed_gives_the_same_packets(self):
        def programs(seed):
            trace = self.swimtest("fuzz", "--seed", seed, "--cases", 12, "--trace").stderr
            return re.findall(r"PROGRAM_MEM.*", trace)
        first = programs(5)
        self.assertGreater(len(first), 12)
        self.assertEqual(first, programs(5))
        self.assertNotEqual(first, programs(6))

    def test_duration_ends_it_and_a_seed_is_chosen(self):
        output = self.swimtest("fuzz", "--duration", "1ms").stdout
        self.assertRegex(output, r"NO DIFFERENCE  [1-9]\d* cases? .* seed \d+")

    def test_device_and_interrupt(self):
        run = self.start(kit.SWIMTEST, "fuzz", "--listen", "0", "--duration", "10m", "--trace")
        address = run.stderr.readline().split()[-1]
        self.start(kit.SWIMTEST, "client", address)
        next(line for line in run.stderr if "CALL_QSORT" in line and "CMD_CALL" in line)
        run.send_signal(signal.SIGINT)
        output = run.communicate(timeout=60)[0]
        self.assertEqual(run.returncode, 130)
        self.assertRegex(output, r"INTERRUPTED  .* seed \d+")

    def test_basics_come_first(self):
        output = self.fuzz("--client", faulty("byte-order"), "--timeout", "1s", status=1)
        self.assertIn("wrong byte order", output)
        self.assertIn("FAILED  0 cases", output)

    def test_no_client(self):
        done = self.swimtest("fuzz", "--client", "exit 7", status=3)
        self.assertIn("status 7", done.stderr)

    def test_bad_usage(self):
        for arguments in (["--cases", 0], ["--duration", "soon"], ["--seed", -1],
                          ["--listen", "a:b:c"], ["--out", self.write("file", "") / "below"]):
            self.assertIn(arguments[0], self.swimtest("fuzz", *arguments, status=2).stderr)
