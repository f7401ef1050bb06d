"""Browsers keep their connections open, and a server has room for only so many."""

import resource
import socket
import sys
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import pytest

from tests.system.processes import DEADLINE_S

# As Windows and macOS start a process: no poll(), a select() that takes 512 sockets, and 256 open files.
CRAMPED = """
import resource, select, sys
def narrow(read, write, errors, timeout=None, wide=select.select):
    if max(map(len, (read, write, errors))) > 512:
        raise ValueError("too many file descriptors in select()")
    return wide(read, write, errors, timeout)
from windsite import serve
select.select = narrow
del select.poll
resource.setrlimit(resource.RLIMIT_NOFILE, (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
from windsite.cli import main
sys.exit(main())
"""


@pytest.mark.parametrize("cramped", [False, True])
def test_idle_connections_give_way_to_the_next_visitor_and_an_upload_does_not(request, new_server, cramped):
    server = (
        new_server(command=[sys.executable, "-c", CRAMPED]).start() if cramped else request.getfixturevalue("server")
    )
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 1024), hard))
    api, body = server.api(), b'{"name": "Sent slowly"}'
    with ExitStack() as stack:
        slow = stack.enter_context(closing(HTTPConnection("127.0.0.1", server.port, timeout=DEADLINE_S)))
        headers = {"Authorization": api.headers["Authorization"], "Content-Type": "application/json"}
        slow.request("POST", "/api/v1/regions/", body[:5], headers | {"Content-Length": len(body)})
        for number in range(700):
            idle = stack.enter_context(socket.create_connection(("127.0.0.1", server.port)))
            if number % 2:
                idle.sendall(b"GET / HT")
        # Well before the server would close them for their age.
        assert server.visitor().get("/api/v1/health/", timeout=60).status_code == 200
        idle.sendall(b"TP/1.1\r\nHost: localhost\r\n\r\n")
        assert idle.recv(12) == b"HTTP/1.1 302"
        slow.send(body[5:])
        assert slow.getresponse().status == 201
