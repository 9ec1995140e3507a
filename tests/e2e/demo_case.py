"""A test case that loads `swimtest serve`, and then asks it what it saw."""

import signal

import kit
from peer import PATIENCE

EXAMPLES = kit.ROOT / "examples" / "scenarios"


class DemoCase(kit.Case):
    def serve(self):
        self.server = self.start(kit.SWIMTEST, "serve", "--workers", 1, "--json", "counts.json")
        return self.server.stdout.readline().split()[-1]

    def counts(self):
        self.server.send_signal(signal.SIGINT)
        self.server.communicate(timeout=PATIENCE)
        return self.read_json("counts.json")

    def assert_passed(self, report, status):
        """A machine that is busy with other tests may make the generator the limit."""
        saturated = report["generator"]["saturated"]
        self.assertEqual(status, 3 if saturated else 0, report["reasons"])
        self.assertEqual(report["passed"], not saturated)
        self.assertEqual(report["missing"], [])
        self.assertEqual(sum(report["errors"].values()), 0, report["errors"])
