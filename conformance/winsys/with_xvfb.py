"""Usage: with_xvfb.py [XVFB OPTION]... -- COMMAND...  Runs the command on an X server of its own."""
import os
import subprocess
import sys


def main(arguments: list[str]) -> int:
    split = arguments.index("--")
    reader, writer = os.pipe()
    # The server's GLX extension needs Mesa's driver.
    environment = {name: value for name, value in os.environ.items() if name != "LIBGL_DRIVERS_PATH"}
    server = subprocess.Popen(["Xvfb", "-displayfd", str(writer), "-noreset", "-nolisten", "tcp", *arguments[:split]],
                              pass_fds=[writer], stderr=subprocess.DEVNULL, env=environment)
    try:
        os.close(writer)
        with open(reader) as answer:
            number = answer.readline().strip()
        if not number:
            sys.exit("Xvfb did not start")
        return subprocess.call(arguments[split + 1:], env=os.environ | {"DISPLAY": f":{number}"})
    finally:
        server.terminate()
        server.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
