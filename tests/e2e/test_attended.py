"""The attended vectors, with a script as the person at our client."""

import array
import fcntl
import os
import re
import subprocess
import termios
import unittest

import kit

# What the person does on each prompt, as a line for `client --input`.
ACTIONS = {
    r"the A key": "key a",
    r"5 on the numeric pad": "key 5",
    r"the right arrow key": "key right",
    r"action button": "gamepad action\ngamepad",
    r"Hold (\w+) on": r"gamepad \1",
    r"Let go": "gamepad",
    r"Click or tap": "click 300 20",
    r"Enter the line.*: (\w+)": r"text \1",
}
# The client's input has no way to hold a button down.
NOT_SCRIPTED = "attended/pointer/held"


def await_reader(pipe):
    """The client acts on a line as it reads it, so before any packet that is sent afterwards."""
    unread = array.array("i", [1])
    while unread[0] > 0:
        os.sched_yield()
        fcntl.ioctl(pipe, termios.FIONREAD, unread)


class Attended(kit.Case):
    def attend(self, only, actions):
        """Returns each verdict. The person says yes to every question."""
        harness = self.start(
            kit.SWIMTEST, "conform", "--attended", "--strict", "--listen", "127.0.0.1:0",
            "--only", only, "--skip", NOT_SCRIPTED, "--json", "run.json", stdin=subprocess.PIPE)
        address = harness.stderr.readline().split()[-1]
        client = self.start(
            kit.SWIMTEST, "client", address, "--input", "--feature", "numpad",
            "--feature", "gamepad", stdin=subprocess.PIPE)
        for prompt in harness.stderr:
            for pattern, action in actions.items():
                if match := re.search(pattern, prompt):
                    print(match.expand(action), file=client.stdin, flush=True)
                    await_reader(client.stdin)
            if prompt.rstrip().endswith("[y/n]"):
                print("y", file=harness.stdin, flush=True)
        harness.communicate()
        return {each["id"]: each["verdict"] for each in self.read_json("run.json")["results"]}

    def test_our_client_passes_with_a_person_who_does_as_asked(self):
        verdicts = self.attend("attended/*", ACTIONS)
        self.assertIn("attended/line/utf-8", verdicts)
        self.assertEqual({id for id, verdict in verdicts.items() if verdict != "pass"}, set())

    def test_other_input_fails(self):
        for id, actions in [
            ("attended/keys/letter", {r"the A key": "key b"}),
            ("attended/gamepad/left", {r"Hold": "gamepad right"}),
            ("attended/pointer/click", {r"Click": "click 20 200"}),
            ("attended/line/entered", {r"Enter": "text swam"}),
        ]:
            with self.subTest(id):
                self.assertEqual(self.attend(id, actions), {id: "fail"})


if __name__ == "__main__":
    unittest.main()
