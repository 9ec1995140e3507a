"""The installed tree, after it has been moved."""

import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

from kit import BUILD, ROOT


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=120,
                          **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} gave {done.returncode}: {done.stdout}{done.stderr}")
    return done


class Install(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="swimtest-")
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        run("cmake", "--install", BUILD, "--component", "main", "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved")
        cls.program = cls.prefix / "bin" / "swimtest"
        cls.completion = cls.prefix / "share/bash-completion/completions/swimtest"
        cls.options = {
            name: re.findall(r"^  (?:-\w,|   ) (--[\w-]+)", run(cls.program, "help", name).stdout,
                             re.MULTILINE)
            for name in re.findall(r"^  (\w+)  ", run(cls.program, "help").stdout, re.MULTILINE)
        }

    def complete(self, *words):
        script = (f"source {shlex.quote(str(self.completion))}; COMP_WORDS=(swimtest \"$@\"); "
                  "COMP_CWORD=$#; _swimtest; printf '%s\\n' \"${COMPREPLY[@]}\"")
        return run("bash", "-c", script, "bash", *words, cwd=self.prefix).stdout.split()

    def test_data_files_are_those_of_the_source(self):
        share = self.prefix / "share" / "swimtest"
        for folder in ["examples", "schemas", "vectors"]:
            for source in (ROOT / folder).rglob("*.json"):
                copy = share / source.relative_to(ROOT)
                self.assertEqual(copy.read_bytes(), source.read_bytes())
        done = run(self.program, "constants", "--const", share / "swimmer.const")
        self.assertEqual((done.stdout, done.stderr), (run(self.program, "constants").stdout, ""))

    def test_the_program_carries_the_vectors_that_are_installed(self):
        built_in = run(self.program, "conform", "--list", cwd=self.folder).stdout
        vectors = self.prefix / "share" / "swimtest" / "vectors"
        self.assertEqual(run(self.program, "conform", "--list", "--vectors", vectors).stdout,
                         built_in)
        run(self.program, "conform", "--only", built_in.split()[0], cwd=self.folder)

    def test_the_example_in_the_docs_builds_with_pkg_config_alone(self):
        page = (ROOT / "docs" / "install.md").read_text()
        (self.folder / "listing.c").write_text(re.search(r"```c\n(.*?)```", page, re.DOTALL)[1])
        search = {**os.environ, "PKG_CONFIG_PATH": str(next(self.prefix.rglob("pkgconfig")))}
        flags = run("pkg-config", "--cflags", "--libs", "swimmer", env=search).stdout
        # The whole archive, so that every library that any part of it needs must be named.
        flags = flags.replace("-lswimmer", "-Wl,--whole-archive -lswimmer -Wl,--no-whole-archive")
        run("cc", "-std=c11", "-Wall", "-Wextra", "-Werror", "listing.c", *shlex.split(flags),
            cwd=self.folder)
        self.assertIn("min r16, r17, r18", run(self.folder / "a.out").stdout)

    def test_the_man_page_has_every_option(self):
        page = (self.prefix / "share/man/man1/swimtest.1").read_text().replace("\\-", "-")
        sections = {part.split()[0]: part for part in page.split(".SS swimtest ")[1:]}
        self.assertEqual(list(sections), list(self.options))
        for name, options in self.options.items():
            self.assertEqual(re.findall(r"\\fB(--[\w-]+)\\fR", sections[name]), options)

    def test_completion_offers_commands_options_and_values(self):
        self.assertEqual(self.complete("dis"), ["disasm"])
        for name, options in self.options.items():
            self.assertEqual(self.complete(name, "--"), options)
        self.assertEqual(self.complete("asm", "--endian", ""), ["little", "big"])
        self.assertEqual(self.complete("asm", "--endian", "=", "b"), ["big"])
        self.assertEqual(self.complete("asm", "--const", "sh"), ["share"])
        self.assertEqual(self.complete("asm", "--hex", "bi"), ["bin"])
