"""Which tests make-list takes for a version and a set of extensions."""

import unittest

from scope import Scope

SCOPE = Scope(3.2, 3.0, frozenset({"GL_ARB_sync", "EGL_KHR_fence_sync"}))


class Choice(unittest.TestCase):
    def test_groups(self):
        inside = ["shaders@a", "spec@!opengl 3.2@a", "spec@glsl-1.50@a", "spec@glsl-1.40-compat@a", "spec@egl 1.4@a",
                  "spec@!opengl es 3.0@a", "spec@glsl-es-3.00@a", "spec@arb_sync@a", "spec@egl_khr_fence_sync@a"]
        outside = ["spec@!opengl 3.3@a", "spec@glsl-3.30@a", "spec@glsl-es-3.10@a", "spec@arb_sync2@a"]
        self.assertEqual(SCOPE.select(inside + outside), inside)

    def test_only_an_extension_that_was_not_given_excuses_a_skip(self):
        self.assertTrue(SCOPE.lacks_what_is_asked("Test requires GL_ARB_texture_view\n"))
        self.assertFalse(SCOPE.lacks_what_is_asked("Test requires GL_ARB_sync\n"))
        self.assertFalse(SCOPE.lacks_what_is_asked("Test requires GL_MAX_SAMPLES >= 4\n"))
        self.assertFalse(SCOPE.lacks_what_is_asked("Test requires GL version 3.2\n"))


if __name__ == "__main__":
    unittest.main()
