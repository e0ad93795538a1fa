"""Fills a terminal with styled text, boxes, colours and an inline image, and saves the window from the screen."""

import base64

import screen

LAST_COLOUR = (255, 0, 254)

print("\033[?25l\033[1;32muser@host\033[0m:\033[1;34m~/src\033[0m$ make check")
print("\033[1mbold\033[0m \033[3mitalic\033[0m \033[4:3mcurly\033[0m \033[9mstruck\033[0m \033[7mreverse\033[0m")
print("┌────────────┬────────┐")
for number, name in enumerate(("parser", "linker", "sampler", "blender")):
    print(f"│ {name:10} │ \033[3{number + 1}m{'█' * (number + 2):6}\033[0m │")
print("└────────────┴────────┘")
print("".join(f"\033[48;2;{5 * x};{240 - 5 * x};160m " for x in range(48)) + "\033[0m")
image = bytes(value for y in range(24) for x in range(24) for value in (10 * x, 10 * y, 200, 255 - 4 * x))
print(f"\033_Ga=T,f=32,s=24,v=24,c=16,r=4,q=2;{base64.b64encode(image).decode()}\033\\")
print("\033[48;2;{};{};{}m done \033[0m".format(*LAST_COLOUR), end="", flush=True)
screen.save_when_shown(480, 300, LAST_COLOUR)
