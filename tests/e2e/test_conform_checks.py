"""Each kind of check passes what is so, and fails what is not."""

from conform_case import FAILING, PASSING, ConformCase, built_in

SEND = {"call": "CALL_SEND_USER_EVENT", "args": ["USER_EVENT", 2, 5, 6]}
EVENT = {"event": "USER_EVENT", "args": [5, 6]}
REPORT = {"given": {"[3]": [7, 8]}, "call": "CALL_SEND_DATA", "args": [3, 2]}
WATCH = {"watch": [3, 1]}
CHANGE = {"given": {"[3]": 7}, "frames": 3}
FAULT = {"given": {"r17": "UNMAPPED"}, "code": ["load [r17], r16"]}
MISS = {"call": "UNKNOWN_CALL"}
REDIRECT = {"given": {"IO_SERVERIP": "0x7F00017F", "IO_SERVERPORT": "SIDE_PORT"},
            "disconnect": True}
KEYED = {"blobs": {"KEY": {"random": 16}}, "call": "CALL_SET_ENCRYPTION", "may_close": True,
         "args": ["KEY", 5, "ENCR_BLOWFISH_FROM_MEMORY"]}


def stray(line, **more):
    return {"given": {"r17": 5}, "code": ["move r18, " + line, "store [r18], r17"], **more}


def listing(place):
    return {"expect": {"r18": "any", place: 5}}


# Each row is what two vectors share, then what makes one true and the other false.
ROWS = {
    "register": ({"code": ["move r255, 1"]}, {"expect": {"r255": 1}}, {}),
    "scratch": ({"code": ["move r15, 1"]}, {"expect": {"r15": 1}}, {"given": {"r0": 0}}),
    "zero-page": (stray("255"), listing("[255]"), listing("r17")),
    "bank": (stray("0x10000003", banks={"0x10": 4}), listing("[0x10000003]"), listing("r17")),
    "vector": (stray("VECTORS + SPARE_VECTOR"), listing("vector[SPARE_VECTOR]"), listing("r17")),
    "program": (stray("PROGRAM + 1"), listing("program[1]"), listing("r17")),
    "io": (stray("IO + IO_SRAM + 7"), listing("io[IO_SRAM + 7]"), listing("r17")),
    "between": ({"given": {"r16": -1}}, {"expect": {"r16": {"between": [-2, 2]}}},
                {"expect": {"r16": {"between": [0, 2]}}}),
    "one-of": ({"given": {"r16": 4}}, {"expect": {"r16": {"one_of": [3, 4]}}},
               {"expect": {"r16": {"one_of": [3, 5]}}}),
    "assert": ({"given": {"r16": 4}, "expect": {"r16": {"save": "N"}}}, {"assert": "N == 4"},
               {"assert": "N == 5"}),
    "unexpected-exception": (FAULT, {"raises": "EXCP_MEM_READ"}, {}),
    "other-exception": (FAULT, {"raises": {"where": "VALUE != 0"}}, {"raises": "EXCP_STACK"}),
    "event-word": (SEND, {"events": [EVENT]}, {"events": [{**EVENT, "args": [5, 7]}]}),
    "event-length": (SEND, {"events": [{"event": "USER_EVENT"}]},
                     {"events": [{**EVENT, "args": [5]}]}),
    "event-missing": (SEND, {"events": [EVENT], "wait": True},
                      {"events": [EVENT, EVENT], "wait": True}),
    "event-extra": ({**SEND, "repeat": 2, "events": [EVENT]}, {"more_events": True}, {}),
    "silence": (SEND, {"no_events": ["USER_EVENT_2"]}, {"no_events": ["USER_EVENT"]}),
    "result": (MISS, {"result": ["RC_ERR_CALL_NOT_FOUND", "any"]}, {"result": ["RC_ERROR", "any"]}),
    "data-value": (REPORT, {"data": {"[3]": [7, 8]}}, {"data": {"[3]": [7, 9]}}),
    "data-extra": (REPORT, {"data": {"[3]": [7, "any"]}}, {"data": {"[3]": 7}}),
    "payload": (REPORT, {"payload": [7, 0]}, {"payload": [0, 7]}),
    "no-data": ({}, {"steps": [WATCH, CHANGE]},
                {"steps": [WATCH, {**CHANGE, "no_data": [[3, 1]]}]}),
    "features": ({"call": "CALL_RESET", "args": ["RES_SEND_FEATURES"]}, {"features": 1},
                 {"features": 0}),
    "closes": ({"then": "closes"}, {"send": [{"cmd": "CMD_CALL", "size": 0}]}, {}),
    "exits": ({"then": "exits"}, {"given": {"IO_NETSTATE": "NS_QUIT"}},
              {"given": {"IO_NETSTATE": "NS_CONNECTING"}}),
    "stays-away": ({"then": "stays-away"}, {"given": {"IO_NETSTATE": "NS_DISCONNECTED"}},
                   {"given": {"IO_NETSTATE": "NS_CONNECTING"}}),
    "redirect": (REDIRECT, {"then": {"ip": "0x7F00017F", "port": "SIDE_PORT"}},
                 {"then": {"ip": "0x7F01007F", "port": "SIDE_PORT"}}),
    "wrapped": ({"blobs": KEYED["blobs"], "session": "wrapped", "code": [
        "move r0, KEY", "move r2, r20", "call CALL_SET_ENCRYPTION",
        "move r0, r1, USER_EVENT, 0", "call CALL_SEND_USER_EVENT"]},
        {"given": {"r20": "ENCR_BLOWFISH_FROM_MEMORY"}},
        {"given": {"r20": "ENCR_NONE"}}),
    "cipher": (KEYED, {"session": {"blowfish": {"blob": "KEY"}, "seed": 5}},
               {"session": {"blowfish": {"blob": "KEY"}, "seed": 6}}),
}


class Checks(ConformCase):
    def test_each_check_can_pass_and_can_fail(self):
        vectors = [{"id": f"{verdict}/{name}", **shared, **own}
                   for name, (shared, *owns) in ROWS.items()
                   for verdict, own in zip(("pass", "fail"), owns)]
        self.conform("--jobs", 3, vectors=vectors, status=1)
        self.assertEqual(self.verdicts, {v["id"]: v["id"].split("/")[0] for v in vectors})

    def test_a_stray_change_is_pinned_on_its_own_case(self):
        table = {"id": "t", "code": ["swap r200, r{n}"], "columns": ["n"],
                 "cases": {"same": [200], "other": [201], "again": [200]}}
        self.conform(vectors=[table], status=1)
        self.assertEqual(self.results["t"]["failed_case"], "t#other")
        self.conform("--only", "t#again", vectors=[table])
        self.conform("--only", "t#other", vectors=[table], status=1)
        self.conform("--skip", "t#other", vectors=[table])

    def test_an_open_point_differs_and_what_needs_it_is_skipped(self):
        vectors = [{**PASSING, "id": "needy", "needs": ["facet"]},
                   {**FAILING, "id": "open", "rulings": ["O4"], "provides": ["facet"]}]
        self.conform(vectors=vectors)
        self.assertEqual(self.verdicts, {"open": "differs", "needy": "skip"})
        self.assertEqual(self.results["open"]["rulings"], ["O4"])
        self.assertIn("O4", self.results["needy"]["reason"])
        self.conform("--only", "needy", vectors=vectors)
        self.assertEqual(self.verdicts, {"needy": "skip"})
        self.conform("--strict", vectors=vectors, status=1)
        self.assertEqual(self.verdicts["open"], "fail")

    def test_what_the_features_rule_out_is_skipped_with_the_reason(self):
        client = built_in("--without", "eu", "--feature", "max_packet_size=64",
                          "--feature", "data_size=2")
        self.conform("--client", client, vectors=[
            PASSING,
            {"id": "gzip", "requires": ["client.FV_MAX_PACKET_SIZE > 64"]},
            {"id": "packet", "send": [{"cmd": "CMD_DEBUG", "bytes": {"repeat": 0, "count": 61}}]},
            {"id": "data", "banks": {"1": 257}},
            {"id": "fits", "banks": {"1": 256}},
        ])
        self.assertEqual(self.verdicts.pop("fits"), "pass")
        self.assertEqual(set(self.verdicts.values()), {"skip"})
        for id, cause in [("t/passing", "execution unit"), ("gzip", "FV_MAX_PACKET_SIZE"),
                          ("packet", "65 bytes"), ("data", "2 KiB")]:
            self.assertIn(cause, self.results[id]["reason"])

    def test_a_fresh_client_is_spared_the_clean_up_of_an_unfinished_vector(self):
        entry = "vector[VEC_KEYPRESS]"
        self.conform("--jobs", 1, status=1, vectors=[
            {"id": "a", "given": {entry: 5}, "steps": [{"raises": 1}, {"frames": 1}]},
            {"id": "b", "setup": "fresh", "expect": {entry: "NATIVE | CALL_SEND_EVENT"}},
        ])
        self.assertEqual(self.verdicts, {"a": "fail", "b": "pass"})

    def test_a_person_is_asked_only_in_an_attended_run(self):
        vectors = [PASSING, {"id": "look", "ask": "Look up.", "confirm": "Is it red?"}]
        self.conform(vectors=vectors)
        self.assertNotIn("look", self.verdicts)
        done = self.conform("--attended", vectors=vectors, input="yes\n")
        self.assertIn("Look up.", done.stderr)
        self.assertEqual(self.verdicts["look"], "pass")
        self.conform("--attended", vectors=vectors, input="no\n", status=1)
        self.conform("--attended", vectors=vectors, input="", status=1)
