"""The HTML reports, in a real browser."""

import unittest

import kit
from browser import CHROMIUM, Browser
from stored_runs import (
    conformance, failure, histogram, hostile_conformance, hostile_load, load, result,
)

MIXED = conformance(
    result("opcode/ret", covers=["OP_RET"]),
    result("opcode/min/plain", covers=["OP_MIN"]),
    failure("opcode/min/first"),
    failure("opcode/min/second"),
    result("native/alert", "skip", covers=["CALL_ALERT"], reason="the client has no screen"),
    result("native/qsort", "differs", covers=["CALL_QSORT"], rulings=["O17"]),
    result("native/reset", "error", covers=["CALL_RESET"], reason="it hung"),
    failure("opcode/max", covers=["OP_MAX"]),
    suspects=["OP_MIN"], suite_digest="0123abcd", constants="port.h", version="9.8.7",
    features=[{"name": "FV_STACK_SIZE", "value": "256"}],
)
ONE_PIXEL = ("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk"
             "YPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==")
CHARTED = load(
    duration_s=3.5, histograms={"latency": histogram(30)}, screenshot_png=ONE_PIXEL,
    series=[{"t": t, "clients": clients, "planned": 9, "sent": 9, "answered": 9, "errors": t,
             "histogram": histogram(30)} for t, clients in enumerate([0, 100, 200, 400])],
)


@unittest.skipUnless(CHROMIUM, "Chromium is not installed")
class Pages(kit.Case):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def show(self, run, **screen):
        page = self.folder / "run.html"
        self.swimtest("report", self.write("run.json", run), "--html", page)
        self.browser.open(page, **screen)
        fetched = [event["request"]["url"]
                   for event in self.browser.reported("Network.requestWillBeSent")]
        self.assertEqual([url for url in fetched if not url.startswith("data:")], [page.as_uri()])
        self.assertEqual(self.browser.reported("Log.entryAdded"), [])
        self.assertTrue(self.browser.evaluate("document.documentElement.scrollWidth <= innerWidth"))

    def text(self, selector):
        return "\n".join(self.browser.each(selector, "e.innerText"))

    def test_the_certificate_says_what_was_tested(self):
        self.show(MIXED)
        self.assertEqual(self.text("h1"), "FAILED")
        for part in ("0123abcd", "port.h", "9.8.7", "FV_STACK_SIZE 256", "has no screen"):
            self.assertIn(part, self.text("#certificate"))
        self.assertEqual(self.text("#all summary"),
                         "opcode 2 passed, 3 failed\nnative 1 differed, 1 skipped, 1 in error")

    def test_the_grid_marks_every_name_by_colour_and_by_sign(self):
        self.show(MIXED, width=360, scheme="dark")
        for grid, prefix in (("#opcodes", "OP_"), ("#natives", "CALL_")):
            self.assertCountEqual(self.browser.each(f"{grid} a", "e.textContent"),
                                  [name for name in kit.CONSTANTS if name.startswith(prefix)])
        expected = {"OP_RET": "pass", "OP_MIN": "fail", "OP_MAX": "toppled", "OP_POP": "untested",
                    "CALL_ALERT": "skip", "CALL_QSORT": "differs", "CALL_RESET": "error"}
        cells = dict(self.browser.each(".grid a", """[e.textContent, [e.classList[1],
            getComputedStyle(e, '::before').content, getComputedStyle(e).backgroundColor]]"""))
        marks, signs, colours = zip(*(cells[name] for name in expected))
        self.assertEqual(list(marks), list(expected.values()))
        self.assertEqual(len(set(signs)), len(expected))
        self.assertEqual(len(set(colours)), len(expected) - 1)  # fail and error share red

    def test_a_cell_leads_to_a_failure_that_opens_to_its_packets(self):
        self.show(MIXED)
        self.assertTrue(all(self.browser.each("a", "!!document.getElementById(e.hash.slice(1))")))
        second = "#failures details:nth-of-type(2)"
        self.assertNotIn("CMD_CALL", self.text(second))
        self.browser.each("a[href='#OP_MIN']", "e.click()")
        self.assertIn("opcode/min/second", self.text("aside:target"))
        self.browser.each(f"{second} summary", "e.click()")
        self.assertRegex(self.text(second), r"(?s)r16\t-1 \(0xFFFFFFFF\)\t1 .*> CMD_CALL code at 0")

    def test_charts_draw_the_series_to_scale(self):
        self.show(CHARTED, width=360)
        self.assertEqual(self.browser.each(".chart > svg", "e.ariaLabel"), [
            "Clients", "Throughput", "Latency", "Errors", "Packets", "Bytes",
            "Latency by percentile", "Actions by latency"])
        clients = "[aria-label=Clients]"
        self.assertEqual(self.browser.each(f"{clients} text.y", "e.textContent"),
                         ["0", "100", "200", "300", "400"])
        self.assertEqual(self.browser.each(f"{clients} path", "e.getAttribute('d')"),
                         ["M12.50 100.00h0L37.50 75.00L62.50 50.00L87.50 0.00"])
        # The last interval is half as long, so the same count is twice the rate.
        self.assertEqual(self.browser.each("[aria-label=Throughput] title", "e.textContent")[2:], [
            "2 s to 3 s\nanswered: 9\nplanned: 9", "3 s to 4 s\nanswered: 18\nplanned: 18"])
        self.assertEqual(self.browser.each("#screen img", "e.naturalWidth"), [1])

    def test_hostile_text_stays_text(self):
        for run in (hostile_conformance(), hostile_load()):
            self.show(run, width=360)
            self.assertEqual(self.browser.each("script, img, [onerror]", "e.outerHTML"), [])
            self.assertIn("<script>alert(1)</script>", self.text("header"))
