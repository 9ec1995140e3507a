"""The command that plants faults in a copy of the client, and measures what the vectors catch."""

import subprocess
import sys
import unittest

import kit

MUTATION = kit.ROOT / "tests" / "mutation"
sys.path.append(str(MUTATION))

import faults  # noqa: E402
import source  # noqa: E402

SAMPLE = """
enum { LIMIT = 8 };

/* Neither a < b here nor "a + b" below is code. */
static int clip(const int *value, int most)
{
    if (*value < most && most != LIMIT) {
        report(most, "a + b");
    }
    return -most;
}
"""


def mutants(text):
    return {each.id: each.change for each in faults.find_mutants(source.parse("x.c", text), {})}


class Planting(unittest.TestCase):
    def test_faults_go_into_code_alone(self):
        edits = [change[change.index("[[") + 2:change.rindex("]]")].strip()
                 for change in mutants(SAMPLE).values()]
        self.assertCountEqual(edits, [
            "8 => 9", "8 => 7", "< => <=", "&& => ||", "!= => ==",
            "*value < most && most != LIMIT => !(*value < most && most != LIMIT)",
            "*value < most && most != LIMIT => false", "&& most != LIMIT =>", "*value < most && =>",
            'report(most, "a + b"); => ;', 'most, "a + b" => "a + b", most',
        ])

    def test_ids_outlast_other_edits(self):
        edited = "static int first(void)\n{\n    return 1;\n}\n" + SAMPLE.replace(
            "    if (", "    most += 2;\n    if (")
        self.assertLess(mutants(SAMPLE).items(), mutants(edited).items())


class Measuring(kit.Case):
    def mutate(self, *arguments, status):
        done = subprocess.run(
            [sys.executable, "-B", MUTATION / "run.py", "--build", kit.BUILD, *arguments],
            cwd=self.folder, capture_output=True, text=True, timeout=280)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def test_each_fate_and_each_complaint(self):
        listed = self.mutate("--list", "core/client/native_send.c", status=0).stdout.splitlines()

        def fault(function, change):
            return next(line.split()[0] for line in listed if function in line and change in line)

        caught = fault("send_event", "[[0 => 1]]")
        strict = fault("send_user_event", "[[SW_EXCP_NATIVE_CALL =>")
        unexplained = fault("send_user_event", "[[> => >=]]")
        explained = fault("send_event", "[[3 => 4]]")
        invalid = fault("send_data", "[[&span, count => count, &span]]")
        vectors = self.write("vectors.json", [
            {"id": "event", "covers": ["CALL_SEND_EVENT"], "call": "CALL_SEND_EVENT",
             "args": ["USER_EVENT", "USER_EVENT_2"], "events": [{"event": "USER_EVENT"}]},
            {"id": "count", "covers": ["CALL_SEND_USER_EVENT"], "rulings": ["O21"],
             "call": "CALL_SEND_USER_EVENT", "args": [1, 255], "raises": "EXCP_NATIVE_CALL"},
        ])
        reasons = self.write("reasons.json", {"format": 1, "reasons": [
            {"kind": "internal", "why": "A test.", "mutants": [explained, caught, "gone.c:*"]}]})

        done = self.mutate(caught, strict, unexplained, explained, invalid, "--vectors", vectors,
                           "--device", "default", "--reasons", reasons, "--json", "out.json",
                           status=1)

        outcomes = {each["id"]: (each["fate"], each["vector"], each["named"], each["reason"])
                    for each in self.read_json("out.json")["faults"]}
        self.assertEqual(outcomes, {
            caught: ("caught", "event", True, None),
            strict: ("strict", "count", True, None),
            unexplained: ("survived", "", None, None),
            explained: ("survived", "", None, "internal"),
        })
        self.assertIn("| All | 4 | 1 | 1 | 2 | 2 of 2 |", done.stdout)
        self.assertIn("Left out: 1 ", done.stdout)
        self.assertCountEqual([line for line in done.stderr.splitlines() if "reason" in line], [
            f"{unexplained} survived, and needs a vector or a reason",
            f"{caught} has a reason, but does not survive",
            "gone.c:* has a reason, but is not in the source",
        ])

    def test_vectors_that_fail_a_faultless_client_measure_nothing(self):
        vectors = self.write("v.json", {"id": "wrong", "call": "CALL_NOOP", "expect": {"r20": 1}})
        done = self.mutate("--vectors", vectors, status=3)
        self.assertIn("with no fault in it, the default device fails: wrong", done.stderr)
