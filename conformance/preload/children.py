"""The processes that inherit the preload work as they would without it."""
import os
import re
import shutil
import unittest

from building import SOURCES, TESSERA_RUN, WAYS_IN, BuildingTest
from running import BUILD, DRIVER

CALLS_GL = "void glFlush(void); int main(void) { glFlush(); }"
DRAWS = SOURCES.parents[1] / "winsys/programs/headless.c"
OVERFLOWS = "#include <stdlib.h>\nint main(int argc, char **argv) { return ((char *)malloc(1))[argc]; }"


class Linkers(BuildingTest):
    def test_the_same_program_comes_out(self) -> None:
        environment = self.make_environment()
        for libraries in (["-lGL"], ["-lOpenGL", "-lGLX"], ["-lGLESv2", "-lEGL"], ["-lOSMesa"],
                          ["-lglut", "-lGLU", "-lGL"], [f"-L{environment}", "-lGL"]):
            expected = self.build("program", CALLS_GL, *libraries).read_bytes()
            for way, prefix in WAYS_IN.items():
                with self.subTest(way=way, libraries=libraries):
                    self.assertEqual(self.call(*prefix, "cc", "source.c", "-Wl,--no-as-needed", *libraries), "")
                    self.assertEqual((self.folder / "a.out").read_bytes(), expected)


class AddressSanitizer(BuildingTest):
    def check(self, compiler: str, *options: str) -> None:
        """A sound program draws, however its options are set, and a faulty one is still caught."""
        options = ("-fsanitize=address", *options)
        draws = self.build("draws", DRAWS, "-lEGL", "-lGL", *options, compiler=compiler)
        self.assertIn("drawn by Tessera", self.call(*TESSERA_RUN, draws))
        self.assertIn("drawn by Tessera", self.call(*TESSERA_RUN, "env", "ASAN_OPTIONS=detect_leaks=0", draws))

        defaults = '\nconst char *__asan_default_options(void) { return "exitcode=5"; }'
        overflows = self.build("overflows", OVERFLOWS + defaults, "-rdynamic", *options, compiler=compiler)
        self.assertIn("heap-buffer-overflow", self.call(*TESSERA_RUN, overflows, status=5))
        self.call(*TESSERA_RUN, overflows, status=6, ASAN_OPTIONS="exitcode=6")

    def test_gcc(self) -> None:
        self.check("gcc")

    def test_clang(self) -> None:
        name = f"libclang_rt.asan-{os.uname().machine}.so"
        runtime = self.call("clang", f"-print-file-name={name}").strip() if shutil.which("clang") else name
        if runtime == name:
            self.skipTest("clang or its sanitizers are not installed")
        self.check("clang")
        self.check("clang", "-shared-libasan", f"-Wl,-rpath,{os.path.dirname(runtime)}")


class Bystanders(BuildingTest):
    def test_the_driver_starts_nothing_when_it_is_loaded(self) -> None:
        """The one constructor is the C runtime's own."""
        self.assertRegex(self.call("readelf", "--dynamic", DRIVER), r"\(INIT_ARRAYSZ\) +8 ")

    def test_threads_files_and_signals_stay_as_they_are(self) -> None:
        """Python has called dlopen by the time that it looks."""
        script = ("import ctypes, os\n"
                  "print(os.listdir('/proc/self/fd'), len(os.listdir('/proc/self/task')))\n"
                  "print([line for line in open('/proc/self/status') if line[:6] in ('SigBlk', 'SigIgn', 'SigCgt')])")
        expected = self.call("/usr/bin/python3", "-c", script)
        for prefix in WAYS_IN.values():
            self.assertEqual(self.call(*prefix, "/usr/bin/python3", "-c", script), expected)

    def test_a_run_inside_a_run_adds_nothing(self) -> None:
        self.assertEqual(self.call(*TESSERA_RUN, *TESSERA_RUN, "env"), self.call(*TESSERA_RUN, "env"))

    def test_a_system_without_gl(self) -> None:
        program = self.build("program", DRAWS, "-lEGL", "-lGL", "-lGLX", "-lOSMesa")
        self.call("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", self.folder)
        command = next(self.folder.glob("**/bin/tessera"))
        for library in re.findall(r"(/\S+) \(0x", self.call("ldd", command)):
            copy = self.folder / library.lstrip("/")
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(library, copy)

        as_root = [] if os.geteuid() == 0 else ["unshare", "--map-root-user"]
        output = self.call(*as_root, "/usr/sbin/chroot", self.folder, f"/{command.relative_to(self.folder)}", "run",
                           f"/{program.name}")
        self.assertIn("drawn by Tessera", output)


if __name__ == "__main__":
    unittest.main()
