"""Takes a window's picture from the X server, for programs that cannot save their own."""

import time

from PIL import ImageGrab


def save_when_shown(width: int, height: int, last_colour: tuple[int, int, int]) -> None:
    """Waits until the colour is on the screen and nothing moves. With no window manager, a window is at the corner."""
    before = None
    while True:
        picture = ImageGrab.grab((0, 0, width, height))
        if picture == before and any(colour == last_colour for _, colour in picture.getcolors(width * height)):
            break
        before = picture
        time.sleep(0.02)
    picture.save("window.png")
