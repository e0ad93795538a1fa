"""Every route to GL in a process leads to the one driver and its current context, and private libraries stay."""
import unittest
from pathlib import Path

from building import SOURCES, TESSERA_RUN, WAYS_IN, BuildingTest
from running import BUILD, DRIVER

TESSERA = r"^Tessera \("
NAMES = ["GL", "GLX", "OpenGL", "EGL", "GLESv1_CM", "GLESv2", "OSMesa"]


def rpath(folder: str | Path) -> str:
    """Searched before LD_LIBRARY_PATH, as conda's packages have it."""
    return f"-Wl,--disable-new-dtags,-rpath,{folder}"


def runpath(folder: str | Path) -> str:
    return f"-Wl,--enable-new-dtags,-rpath,{folder}"


class RouteTest(BuildingTest):
    def build_host(self, *options: str) -> Path:
        return self.build("host", SOURCES / "host.c", "-lEGL", "-lGL", *options)

    def expect(self, pattern: str, *command: str | Path, status: int = 0) -> None:
        for way, prefix in WAYS_IN.items():
            with self.subTest(way=way, command=command[1:]):
                self.assertRegex(self.call(*prefix, *command, status=status), pattern)


class Routes(RouteTest):
    def test_plugins_linked_with_each_library(self) -> None:
        """The host has loaded some of the system's libraries already, and the others come with the plug-in."""
        host = self.build_host()
        for options in (["-lGL", "-DGET_PROC_ADDRESS=glXGetProcAddressARB"],
                        ["-lOpenGL", "-lGLX", "-DGET_PROC_ADDRESS=glXGetProcAddress"],
                        ["-lOSMesa", "-DGET_PROC_ADDRESS=OSMesaGetProcAddress"], ["-lGLESv2"], ["-lGLESv1_CM"]):
            plugin = self.build(f"plugin{options[0]}.so", SOURCES / "plugin.c", *options, "-lEGL")
            for how in ("plugin", "deep_plugin"):
                self.expect(TESSERA, host, how, plugin)

    def test_a_deep_plugin_that_opens_gl_itself(self) -> None:
        host = self.build_host()
        for name in ("libGL.so.1", "libGL.so", "libGLESv2.so.2", "libOSMesa.so", "libOSMesa.so.6"):
            plugin = self.build(f"opens_{name}", SOURCES / "toolkit_plugin.c", f'-DOPENS="{name}"')
            self.expect(TESSERA, host, "deep_plugin", plugin)

    def test_handles_of_libraries_that_depend_on_gl(self) -> None:
        for linked in ("", "-lGLU -lglut"):
            host = self.build_host(*linked.split())
            for name in ("libGLU.so.1", "libglut.so"):
                self.expect(TESSERA, host, "handle", name)

    def test_an_environment_with_its_own_glvnd(self) -> None:
        environment = self.make_environment()
        plugin = self.build("plugin.so", SOURCES / "plugin.c", "-lGL", "-lEGL", rpath(environment))
        libraries: list[str | Path] = [plugin, "libGL.so", "libGLESv2.so", environment / "libGL.so",
                                       "environment/libEGL.so.1", "$ORIGIN/environment/libGL.so.1"]
        for search in (rpath("/nonexistent"), rpath(environment), runpath(environment)):
            host = self.build_host(search)
            self.expect(TESSERA, host, "deep_plugin", plugin)
            for library in libraries:
                self.expect(TESSERA, host, "handle", library)

    def test_names_without_a_version(self) -> None:
        host = self.build_host()
        for name in NAMES:
            self.expect(TESSERA, host, "handle", f"lib{name}.so")
            self.expect(TESSERA, host, "handle", self.system_library(f"lib{name}.so"))

    def test_find_library_of_ctypes(self) -> None:
        script = ("import ctypes, ctypes.util\n"
                  f"print([hasattr(ctypes.CDLL(ctypes.util.find_library(n)), 'tessera_version') for n in {NAMES}])")
        self.expect(r"^\[True(, True)+\]$", "/usr/bin/python3", "-c", script)

        # Where no GL is installed, its first two searches fail.
        without_gl = "import ctypes.util as u; u._findSoname_ldconfig = u._findLib_gcc = lambda name: None\n"
        found = f"assert all(u.find_library(name) == 'libtessera.so' for name in {NAMES})"
        self.call(*TESSERA_RUN, "/usr/bin/python3", "-c", without_gl + found)

    def test_a_gl_library_that_is_preloaded_already(self) -> None:
        output = self.call(*TESSERA_RUN, self.build_host(), "handle", "libGL.so.1",
                           LD_PRELOAD=f"libm.so.6 {self.system_library('libGL.so')}:libEGL.so.1")
        self.assertRegex(output, TESSERA)

    def test_the_driver_loaded_after_libc(self) -> None:
        """It then opens libX11 without being in front of libc's dlopen."""
        library = self.build("libmiddle.so", "void *eglGetDisplay(void *); int eglInitialize(void *, int *, int *);"
                             "int start(void) { return eglInitialize(eglGetDisplay(0), 0, 0); }", "-lEGL")
        program = self.build("program", "int start(void); int main(void) { return !start(); }", library)
        self.call(program, LD_LIBRARY_PATH=BUILD / "tools/packaging/sonames")


class PrivateLibraries(RouteTest):
    def build_private(self, name: str, *options: str | Path) -> Path:
        return self.build(f"own/{name}", f'const char identity[] = "own {name}";', *options)

    def test_by_path(self) -> None:
        host = self.build_host()
        for name, soname in (("libEGL.so", "libEGL.so"), ("libEGL.so.1", "libEGL.so.1"), ("libGLESv2.so", None),
                             ("libGL.so", None), ("libOSMesa.so", "libosmesa.so")):
            library = self.build_private(name, *([f"-Wl,-soname,{soname}"] if soname else []))
            self.expect(f"^own {name}\n", host, "private", library)
        self.expect("^own libEGL.so\n", host, "private", "$ORIGIN/own/libEGL.so")

    def test_by_search(self) -> None:
        names = ["libEGL.so", "libGLESv2.so", "libGL.so"]
        for name in names:
            self.build_private(name, f"-Wl,-soname,{name}")
        for search in (rpath, runpath):
            host = self.build_host(search("$ORIGIN/own"))
            for name in names:
                self.expect(f"^own {name}\n", host, "private", name)
            self.expect(TESSERA, host, "handle", "libEGL.so.1")

    def test_by_the_name_of_one_that_is_loaded(self) -> None:
        library = self.build_private("libEGL.so", "-Wl,-soname,libEGL.so")
        self.expect("^own libEGL.so\n", self.build_host(), library, "private", "libEGL.so")

    def test_as_a_dependency(self) -> None:
        library = self.build_private("libGLESv2.so", "-Wl,-soname,libGLESv2.so")
        plugin = self.build("own/plugin.so", "", library, runpath("$ORIGIN"))
        self.expect("^own libGLESv2.so\n", self.build_host(), "private", plugin)

    def test_the_loader_reports_what_is_no_library(self) -> None:
        host = self.build_host()
        self.expect("No such file", host, "handle", self.folder / "libEGL.so.1", status=1)
        whole = self.system_library("libGL.so.1").read_bytes()
        for content, complaint in ((b"", "too short"), (whole[:100], "cannot read"), (b"x" * 4096, "invalid ELF")):
            (self.folder / "libGL.so.1").write_bytes(content)
            self.expect(complaint, host, "handle", "./libGL.so.1", status=1)

    def test_a_vendor_of_glvnd_claims_no_names(self) -> None:
        """It calls its own dlopen to get libX11, and libGLESv2 has to stay glvnd's after that."""
        program = self.build("program", """
            #include <EGL/egl.h>
            #include <dlfcn.h>
            int main(void) {
                EGLBoolean started = eglInitialize(eglGetDisplay(0), 0, 0);
                return !started || dlsym(dlopen("libGLESv2.so.2", RTLD_NOW), "tessera_version");
            }""", "-lEGL")
        vendor = BUILD / "tools/packaging/egl_vendor_uninstalled.json"
        self.call(program, status=0, **{"__EGL_VENDOR_LIBRARY_FILENAMES": vendor})
        self.call(program, status=1, LD_PRELOAD=DRIVER)


if __name__ == "__main__":
    unittest.main()
