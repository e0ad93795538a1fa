"""Runs the recipes of docs/recipes.md as they are written there, and "tessera env"."""
import json
import os
import re
import shutil
import unittest
from pathlib import Path

from building import BuildingTest
from running import BUILD, DRIVER

SOURCE = Path(__file__).resolve().parents[2]
RECIPES = (SOURCE / "docs" / "recipes.md").read_text()
TESSERA = BUILD / "tessera"
# Each is special to a shell or to Docker.
AWKWARD = "it's a \"$folder\" \\ `id`"


def recipe(containing: str) -> str:
    blocks: list[str] = re.findall(r"```\w+\n(.*?)```", RECIPES, re.DOTALL)
    (block,) = (block for block in blocks if containing in block)
    return block


class Recipes(BuildingTest):
    def setUp(self) -> None:
        """The job is a program that links the system's EGL, and that names its driver."""
        super().setUp()
        self.build("run-tests", """
            #include <EGL/egl.h>
            #include <stdio.h>
            int main(void)
            {
                EGLDisplay display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
                puts(eglInitialize(display, 0, 0) ? eglQueryString(display, EGL_VENDOR) : "no driver");
            }""", "-lEGL")
        self.assertNotIn("Tessera", self.call("./run-tests"))

    def shell(self, script: str, **variables: str | Path) -> str:
        return self.call("sh", "-ec", script, status=0, PATH=f"{BUILD}:{os.environ['PATH']}", **variables)

    def read_dockerfile(self) -> dict[str, str]:
        """Docker takes a backslash in double quotes as a shell does."""
        lines = (self.folder / "Dockerfile").read_text().splitlines()
        matches = [re.fullmatch(r'ENV (\w+)="((?:[^"\\$]|\\["\\$])*)"', line) for line in lines]
        self.assertNotIn(None, matches, lines)
        return {match[1]: re.sub(r"\\(.)", r"\1", match[2]) for match in matches if match}

    def test_a_shell(self) -> None:
        self.assertIn("Tessera", self.shell(recipe("eval")))

    def test_github_actions(self) -> None:
        file = self.folder / "github-env"
        file.touch()
        for step in re.findall(r"- run: (.*)", recipe("GITHUB_ENV")):
            variables = dict(line.split("=", 1) for line in file.read_text().splitlines())
            output = self.shell(step, GITHUB_ENV=file, **variables)
        self.assertIn("Tessera", output)

    def test_a_dockerfile(self) -> None:
        self.shell(recipe("--format=docker").replace("docker run --rm IMAGE ", ""), LD_LIBRARY_PATH="/outside")
        variables = self.read_dockerfile()
        self.assertNotIn("/outside", variables["LD_LIBRARY_PATH"])
        self.assertIn("Tessera", self.shell("./run-tests", **variables))

    def test_an_entry_point(self) -> None:
        name, *arguments = json.loads(recipe("ENTRYPOINT").removeprefix("ENTRYPOINT"))
        self.assertIn("Tessera", self.call(BUILD / name, *arguments, "./run-tests"))

    def test_predicting_a_pixel(self) -> None:
        program = self.build("predict", recipe("#include <tessera.h>"), "-I", SOURCE / "include", DRIVER)
        self.assertEqual(self.call(program, LD_LIBRARY_PATH=BUILD), "639 479 0.5\n")

    def test_values_are_kept_and_added_once(self) -> None:
        show = 'eval "$(tessera env)"; printenv LD_LIBRARY_PATH LD_PRELOAD;'
        once = self.shell(show, LD_LIBRARY_PATH=AWKWARD + "\n")
        self.assertTrue(once.startswith(AWKWARD + "\n:"), once)
        self.assertEqual(self.shell(show * 2, LD_LIBRARY_PATH=AWKWARD + "\n"), once * 2)

    def test_an_awkward_path_is_quoted_for_docker(self) -> None:
        command = self.folder / AWKWARD / "tools" / "tessera" / "tessera"
        command.parent.mkdir(parents=True)
        shutil.copy(TESSERA, command)
        shutil.copy(DRIVER, self.folder / AWKWARD)
        (self.folder / "Dockerfile").write_text(self.call(command, "env", "-f", "docker"))
        self.assertEqual(self.read_dockerfile()["LD_LIBRARY_PATH"], str((self.folder / AWKWARD).resolve()))

    def test_refusals_print_no_variable(self) -> None:
        self.assertNotIn("=", self.call(TESSERA, "env", "--format=github", status=1, ASAN_OPTIONS="a\nb"))
        self.assertIn("sh, docker or github", self.call(TESSERA, "env", "--format=csh", status=2))
        self.assertIn("tessera run", self.call(TESSERA, "env", "glxgears", status=2))


if __name__ == "__main__":
    unittest.main()
