"""tools/layers.py passes the driver, and finds each kind of fault in a small tree made for it."""

import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools"))

from layers import faults  # noqa: E402


def function(name: str, body: str = "") -> str:
    return f"void {name}(struct context *ctx)\n{{\n    {body}\n}}\n"


def faults_of(files: dict[str, str]) -> str:
    with tempfile.TemporaryDirectory() as root:
        for name, text in files.items():
            path = Path(root, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return "\n".join(faults(Path(root)))


class Layers(unittest.TestCase):
    def test_the_driver_is_in_order(self) -> None:
        self.assertEqual(faults(ROOT / "libgl"), [])

    def test_an_include_goes_only_downward(self) -> None:
        self.assertIn("core/ may not include api/", faults_of({"core/a.c": '#include "api/state/b.h"'}))
        self.assertIn("objects/ may not use api/state/b.h", faults_of({"api/objects/a.c": '#include "api/state/b.h"'}))
        self.assertEqual(faults_of({"api/state/a.c": '#include "api/objects/b.h"\n#include "core/c.h"'}), "")

    def test_a_call_goes_only_downward(self) -> None:
        callee = {"api/derive/b.c": function("callee")}
        caller = function("a", "callee(ctx);")
        self.assertIn("state/ may not use callee", faults_of({"api/state/a.c": caller, **callee}))
        inline = "static inline " + caller
        self.assertIn("state/ may not use callee", faults_of({"api/state/a.h": inline, **callee}))
        self.assertEqual(faults_of({"api/commands/x/a.c": caller, **callee}), "")
        self.assertEqual(faults_of({"api/state/a.c": function("a", "ctx->callee = 0; /* callee */"), **callee}), "")

    def test_topics_form_no_circle(self) -> None:
        chain = {"api/commands/x/a.c": function("a", "b(ctx);"), "api/commands/y/b.c": function("b", "c(ctx);")}
        self.assertEqual(faults_of({**chain, "api/commands/z/c.c": function("c")}), "")
        self.assertIn("circle", faults_of({**chain, "api/commands/z/c.c": function("c", "a(ctx);")}))

    def test_a_type_s_name_means_one_thing(self) -> None:
        job = {"base/a.h": "struct job {\n    int count;\n};\n"}
        self.assertIn("has a type called job too", faults_of({"glsl/b.c": "enum job { LINK };\n", **job}))
        self.assertEqual(faults_of({"glsl/b.c": "struct job *current;\n", **job}), "")

    def test_only_derive_writes_the_pipeline(self) -> None:
        for write in ["ctx->pipeline.changed |= 1;", "ctx->pipeline.banks[i + 1] = 0;", "ctx->pipeline.count++;",
                      "struct pipeline *pipeline = &ctx->pipeline;", "memset(ctx->pipeline.banks, 0, 8);"]:
            self.assertIn("only derive/", faults_of({"api/commands/x/a.c": function("a", write)}))
            self.assertEqual(faults_of({"api/derive/a.c": function("a", write)}), "")
        for read in ["same = ctx->pipeline.count == 1;", "const struct key *key = &ctx->pipeline.key;",
                     "device_clear(ctx->device, &ctx->pipeline);"]:
            self.assertEqual(faults_of({"api/commands/x/a.c": function("a", read)}), "")


unittest.main()
