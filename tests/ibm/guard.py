"""Fail on any address but the stand-in's. As a script: ``guard.py PORT [qgraph arguments]``."""

import os
import signal
import sys

allowed_port = None


class ForeignAddress(BaseException):
    """Not an ``Exception``, because IBM's client swallows those."""


def check(event, arguments):
    if allowed_port is None or event not in ("socket.connect", "socket.getaddrinfo"):
        return
    address = tuple((arguments[1] if event == "socket.connect" else arguments)[:2])
    if address != ("127.0.0.1", allowed_port):
        raise ForeignAddress(address)


def die_before_saving(event, arguments):
    name = os.environ.get("DIE_BEFORE_SAVING")
    if name and event == "os.rename" and name in str(arguments[1]):
        os.kill(os.getpid(), signal.SIGKILL)


sys.addaudithook(check)

if __name__ == "__main__":
    allowed_port = int(sys.argv[1])
    sys.addaudithook(die_before_saving)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    from qgraph.cli.main import main

    main(sys.argv[2:])
