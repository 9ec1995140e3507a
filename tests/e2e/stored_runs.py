"""Stored runs, as input for `swimtest report` and `swimtest compare`."""

# Markup, terminal codes, TAP directives, and the stand-in for a byte that is not UTF-8.
HOSTILE = (
    "</title></style></pre>]]><script>alert(1)</script><img src=x onerror='alert(1)'>\"&amp;"
    " %s%n # TODO \\# SKIP\x1b[2J\x9b\x07\uffff\uefff\nBail out!\nok 99"
)


def result(name, verdict="pass", **more):
    return {"id": name, "verdict": verdict, "covers": [], "rulings": [], **more}


def failure(name, **more):
    return result(name, "fail", **{
        "covers": ["OP_MIN"],
        "suspect": "OP_MIN",
        "why": "MIN compares as signed, so -1 is below 1.",
        "spec": "Reference 3.2",
        "code": ["0000  min r16, r17, r18"],
        "inputs": "r17 = -1, r18 = 1",
        "differences": [{"what": "r16", "expected": "-1 (0xFFFFFFFF)", "seen": "1 (0x00000001)"}],
        "trace": ["> CMD_CALL code at 0", "< CMD_DATA 1"],
        "rerun": f"swimtest conform --only {name} --trace",
        **more,
    })


def conformance(*results, **more):
    return {"format": 1, "kind": "conformance", "certified": False, "suspects": [],
            "results": list(results), **more}


def load(**more):
    return {
        "format": 1, "kind": "load", "passed": True, "duration_s": 10.0,
        "clients": {"asked": 1000, "peak": 1000},
        "actions": {"planned": 10000, "sent": 10000, "answered": 10000, "timed_out": 0, "lost": 0},
        "latency_ms": {"p50": 10, "p90": 20, "p99": 40, "p999": 90, "max": 130},
        "errors": {"connection refused": 0},
        "vm": {"opcodes": 0, "frames": 0, "frames_late": 0, "exceptions": 0},
        "generator": {"saturated": False, "cpu_s": 0.2, "rss_bytes": 9000000},
        **more,
    }


def histogram(microseconds, count=100):
    """Samples of one time, which is its own bucket's number up to 1,024, or 32 in the series."""
    return {"count": count, "min_us": microseconds, "max_us": microseconds,
            "sum_us": microseconds * count, "buckets": f"{microseconds}:{count}"}


def step(name, microseconds, count=100):
    return {"name": name, "actions": {"planned": count, "sent": count, "answered": count},
            "histograms": {"latency": histogram(microseconds, count)}}


def hostile_conformance():
    """Every text is hostile."""
    texts = dict.fromkeys(
        ["why", "spec", "reason", "failed_case", "inputs", "client_output", "rerun", "suspect"],
        HOSTILE)
    texts.update(dict.fromkeys(["covers", "rulings", "code", "trace"], [HOSTILE]))
    texts["differences"] = [dict.fromkeys(["what", "expected", "seen"], HOSTILE)]
    setting = dict.fromkeys(
        ["version", "client", "byte_order", "constants", "constants_digest", "suite",
         "suite_digest"], HOSTILE)
    return conformance(
        *(result(verdict + HOSTILE, verdict, **texts)
          for verdict in ("pass", "fail", "differs", "skip", "error")),
        suspects=[HOSTILE], notes=[HOSTILE], features=[{"name": HOSTILE, "value": HOSTILE}],
        **setting)


def hostile_load():
    return load(
        passed=False, reasons=[HOSTILE], warnings=["w" + HOSTILE], target=HOSTILE, scenario=HOSTILE,
        version=HOSTILE, steps=[step(HOSTILE, 500)],
        thresholds=[{"threshold": HOSTILE, "seen": HOSTILE, "passed": False}],
        search={"varied": HOSTILE, "conclusion": HOSTILE,
                "trials": [{"load": 1, "passed": False, "reason": HOSTILE}]})
