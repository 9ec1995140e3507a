"""A client that takes the other side of every open point is certified, and differs on each."""

from ports_case import JOBS, PortsCase, contrarian, sides

OPEN_POINTS = {f"O{number}" for number in range(1, 47)}


class Contrarian(PortsCase):
    def test_it_has_a_switch_for_every_open_point(self):
        self.assertEqual(set(sides.RULING.values()), OPEN_POINTS | {sides.FREE})

    def test_with_the_sides_that_let_every_vector_run_as_big_endian_with_other_numbers(self):
        constants = self.constants(11)
        self.certify(contrarian("--crowd", 8, "--endian", "big", *constants), *constants)
        self.assert_ran(0.98)
        self.assertEqual(OPEN_POINTS - self.differing(), {"O24", "O37", "O40", "O41", "O43"})

    def test_with_every_switch(self):
        """Of the execution unit's vectors, only those of O40 are new here."""
        self.conform("--client", contrarian("--crowd", 5), "--jobs", JOBS,
                     "--skip", "opcode/[!f]*", "--skip", "execution")
        self.assert_ran(0.4)
        self.assertLessEqual({"O24", "O40", "O41", "O43"}, self.differing())

    def test_strict_fails_what_differed_and_nothing_else(self):
        run = "--client", contrarian("--crowd", 2), "--only", "opcode/div3/*"
        self.conform(*run)
        lenient = self.verdicts
        self.assertLessEqual({"O1", "O2", "O3"}, self.differing())
        self.conform(*run, "--strict", status=1)
        for id, verdict in lenient.items():
            if verdict != "skip":
                self.assertEqual(self.verdicts[id], "fail" if verdict == "differs" else verdict, id)
