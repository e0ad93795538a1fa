"""Each way in, and each toolkit, gets Tessera."""
import os
import re
import shutil
import unittest
from pathlib import Path

from running import BUILD, DRIVER, PROGRAMS, ProgramTest

DRAWN = "drawn by Tessera"
PACKAGING = BUILD / "tools" / "packaging"
BINDINGS = Path(__file__).parent / "programs" / "bindings.py"


class Preloading(ProgramTest):
    def test_toolkits(self) -> None:
        for program in ("sdl", "glfw", "glut", "sgi", "epoxy", "headless", "offscreen"):
            with self.subTest(program):
                self.assertIn(DRAWN, self.call(PROGRAMS / program, LD_PRELOAD=DRIVER))

    def test_sdl_on_egl(self) -> None:
        self.assertIn(DRAWN, self.call(PROGRAMS / "sdl", LD_PRELOAD=DRIVER, SDL_VIDEO_X11_FORCE_EGL="1"))

    def test_python(self) -> None:
        for binding in ("glut", "egl", "osmesa", "pyglet"):
            with self.subTest(binding):
                self.assertIn(DRAWN, self.call("/usr/bin/python3", BINDINGS, binding, LD_PRELOAD=DRIVER))

    def test_waffle(self) -> None:
        for platform in ("glx", "x11_egl", "surfaceless_egl"):
            for api in ("gl", "gles2"):
                with self.subTest(platform=platform, api=api):
                    output = self.call("wflinfo", "-p", platform, "-a", api, LD_PRELOAD=DRIVER)
                    self.assertIn("string: Tessera (", output)

    def test_loads_nothing_of_mesa(self) -> None:
        output = self.call("glxinfo", "-B", LD_PRELOAD=DRIVER, LD_DEBUG="files")
        self.assertIn("OpenGL renderer string: Tessera", output)
        self.assertNotRegex(output, r"file=\S*(mesa|_dri|LLVM|stdc\+\+)")

    def test_keeps_the_runpath_of_a_caller_of_dlopen(self) -> None:
        self.call(PROGRAMS / "runpath", "libreplay_window.so", LD_PRELOAD=DRIVER)

    def test_exports_all_that_the_system_does(self) -> None:
        def exports(library: str | Path) -> set[str]:
            return set(re.findall(r" T ((?:gl|egl|OSMesa)\w+)", self.call("nm", "-D", "--defined-only", library)))

        ours = exports(DRIVER)
        for name in ("GL", "GLX", "OpenGL", "EGL", "GLESv1_CM", "GLESv2", "OSMesa"):
            theirs = exports(self.call("cc", f"-print-file-name=lib{name}.so").strip())
            self.assertTrue(theirs)
            self.assertEqual(theirs - ours, set())


class OtherWaysIn(ProgramTest):
    def test_glx_vendor(self) -> None:
        for program in ("sdl", "glfw", "glut", "sgi"):
            with self.subTest(program):
                self.assertIn(DRAWN, self.call(PROGRAMS / program, LD_LIBRARY_PATH=PACKAGING,
                                               **{"__GLX_VENDOR_LIBRARY_NAME": "tessera"}, status=0))

    def test_egl_vendor(self) -> None:
        vendor = {"__EGL_VENDOR_LIBRARY_FILENAMES": PACKAGING / "egl_vendor_uninstalled.json"}
        self.assertIn(DRAWN, self.call(PROGRAMS / "headless", status=0, **vendor))
        self.assertIn(DRAWN, self.call(PROGRAMS / "sdl", status=0, SDL_VIDEO_X11_FORCE_EGL="1", **vendor))

    def test_standard_sonames(self) -> None:
        for program in ("sdl", "glut", "epoxy", "offscreen"):
            with self.subTest(program):
                self.assertIn(DRAWN, self.call(PROGRAMS / program, LD_LIBRARY_PATH=PACKAGING / "sonames"))

    def test_chroot_with_only_libc_and_libm(self) -> None:
        for library in re.findall(r"/\S*/(?:libc|libm|ld-linux\S*)\.so\.\d", self.call("ldd", DRIVER)):
            copy = self.folder / library.lstrip("/")
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(library, copy)
        shutil.copy(DRIVER, self.folder / "lib")
        for soname in (PACKAGING / "sonames").glob("*.so.*"):
            (self.folder / "lib" / soname.name).symlink_to(DRIVER.name)

        as_root = [] if os.geteuid() == 0 else ["unshare", "--map-root-user"]
        for program in ("headless", "offscreen"):
            shutil.copy(PROGRAMS / program, self.folder)
            self.assertIn(DRAWN, self.call(*as_root, "/usr/sbin/chroot", self.folder, f"/{program}"))


if __name__ == "__main__":
    unittest.main()
