"""A settings window with text, rounded clips, gradients and shadows, on GTK's GL renderer."""

import ctypes
import threading
from typing import Any

import gi

import screen

gi.require_version("Gtk", "4.0")
from gi.repository import GLib, Gtk  # noqa: E402

GL_RENDERER = 0x1F01
WIDTH, HEIGHT = 400, 420
BUTTON_COLOUR = (0, 102, 204)
STYLE = b"""
.suggested-action { background: rgb(0, 102, 204); }
.card { margin: 14px; padding: 14px; border-radius: 14px; box-shadow: 0 3px 10px rgba(0, 0, 0, 0.5);
        background: linear-gradient(120deg, #fff, #bcd8f5); }
.badge { padding: 8px; border-radius: 20px; color: white; text-shadow: 1px 1px 2px black; transform: rotate(-3deg);
         background: radial-gradient(#e66100, #813d9c); opacity: 0.9; }
"""


def save() -> None:
    screen.save_when_shown(WIDTH, HEIGHT, BUTTON_COLOUR)
    loop.quit()


def report(clock: Any) -> None:
    clock.disconnect_by_func(report)
    # GTK falls back to Cairo without a word.
    assert window.get_renderer().__gtype__.name == "GskGLRenderer"
    epoxy = ctypes.CDLL("libepoxy.so.0")
    get_string = ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_uint).in_dll(epoxy, "epoxy_glGetString")
    print("renderer:", get_string(GL_RENDERER).decode())


Gtk.Settings.get_default().props.gtk_enable_animations = False
window = Gtk.Window(title="Export", default_width=WIDTH, default_height=HEIGHT, can_focus=False, can_target=False)
style = Gtk.CssProvider()
style.load_from_data(STYLE)
Gtk.StyleContext.add_provider_for_display(window.get_display(), style, Gtk.STYLE_PROVIDER_PRIORITY_APPLICATION)
card = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=10, css_classes=["card"])
for widget in (Gtk.Label(label="Export 24 pictures", css_classes=["badge", "title-2"]),
               Gtk.Entry(text="holiday-%03d.png", secondary_icon_name="edit-clear-symbolic"),
               Gtk.DropDown.new_from_strings(["PNG", "JPEG"]),
               Gtk.CheckButton(label="Keep the colour profile", active=True),
               Gtk.Switch(active=True, halign=Gtk.Align.START),
               Gtk.Scale(adjustment=Gtk.Adjustment(value=70, upper=100), draw_value=True),
               Gtk.ProgressBar(fraction=0.4),
               Gtk.Button(label="Export", css_classes=["suggested-action"])):
    card.append(widget)
window.set_titlebar(Gtk.HeaderBar())
window.set_child(card)
window.present()
window.get_frame_clock().connect("after-paint", report)
loop = GLib.MainLoop()
threading.Thread(target=save).start()
loop.run()
