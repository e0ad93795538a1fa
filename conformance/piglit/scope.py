"""Which of piglit's tests belong to some versions and extensions."""

import re
from dataclasses import dataclass

EXTENSION = re.compile(r"\b(?:GL|GLX|EGL)_[A-Z0-9]+_\w*[a-z]\w*")  # An enum has no small letter.
VERSION_GROUP = re.compile(r"(!opengl es |!opengl |gl-|glsl-es-|glsl-|egl )(\d\.\d+)(-compat)?")
GLSL_BEFORE_33 = {2.0: 1.1, 2.1: 1.2, 3.0: 1.3, 3.1: 1.4, 3.2: 1.5}


@dataclass(frozen=True)
class Scope:
    gl: float
    es: float
    extensions: frozenset[str]

    @property
    def glsl(self) -> float:
        return GLSL_BEFORE_33.get(self.gl, self.gl)

    @property
    def overrides(self) -> dict[str, str]:
        """Under these, a test that needs a later version skips."""
        return {"MESA_GL_VERSION_OVERRIDE": f"{self.gl:.1f}", "MESA_GLES_VERSION_OVERRIDE": f"{self.es:.1f}",
                "MESA_GLSL_VERSION_OVERRIDE": str(round(100 * self.glsl))}

    def select(self, tests: list[str]) -> list[str]:
        """piglit files a test under spec@VERSION or spec@EXTENSION, or in a general group, which is always taken."""
        groups = {name.lower().removeprefix("gl_") for name in self.extensions}
        highest = {"!opengl ": self.gl, "gl-": self.gl, "glsl-": self.glsl,
                   "!opengl es ": self.es, "glsl-es-": self.es, "egl ": 1.5}

        def belongs(test: str) -> bool:
            if not test.startswith("spec@"):
                return True
            group = test.split("@")[1]
            version = VERSION_GROUP.fullmatch(group)
            return float(version[2]) <= highest[version[1]] if version else group in groups

        return list(filter(belongs, tests))

    def lacks_what_is_asked(self, output: str) -> bool:
        """Whether a test says that it needs extensions, and none of them is in this scope."""
        lines = [line for line in output.splitlines() if re.search(r"requir|not supported", line, re.IGNORECASE)]
        asked = set(EXTENSION.findall("\n".join(lines)))
        return bool(asked) and asked.isdisjoint(self.extensions)
