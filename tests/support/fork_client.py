"""Has `fork_server` run a program. As a script, this stands in for Python: fork_client.py SOCKET -Pm MODULE ...

It passes on no signal, so a test that sends one uses `forking.Process`.
"""

import marshal
import os
import socket
import sys


def request(path, arguments, streams, folder, environment):
    """Ask for a program, and return the connection on which its number and its exit status come."""
    connection = socket.socket(socket.AF_UNIX)
    connection.connect(path)
    socket.send_fds(connection, [b"."], streams)
    connection.sendall(marshal.dumps(([str(word) for word in arguments], str(folder), dict(environment))))
    return connection


if __name__ == "__main__":
    with request(sys.argv[1], sys.argv[2:], [0, 1, 2], os.getcwd(), os.environ).makefile() as answers:
        pid, status = map(int, answers)
    sys.exit(status if status >= 0 else 128 - status)
