"""An office's proxy on loopback. It leads to one server of the test's, whatever it is asked for."""

import select
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Proxy(ThreadingHTTPServer):
    """Answers CONNECT once `opened` is set: with `status`, and for 200 with a tunnel."""

    def __init__(self, server):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.target, self.status, self.tunnels = server.server_address, 200, 0
        self.address = f"http://localhost:{self.server_port}"
        self.opened = threading.Event()
        self.opened.set()

    def handle_error(self, request, client_address):
        """Clients hang up in the middle on purpose."""


class _Handler(BaseHTTPRequestHandler):
    def do_CONNECT(self):
        self.server.opened.wait()
        if self.server.status != 200:
            return self.send_error(self.server.status)
        self.server.tunnels += 1
        self.send_response(200)
        self.end_headers()
        with socket.create_connection(self.server.target) as target:
            other = {self.connection: target, target: self.connection}
            while True:
                for ready in select.select(list(other), [], [])[0]:
                    if not (data := ready.recv(65536)):
                        return None
                    other[ready].sendall(data)

    def do_GET(self):
        self.send_error(self.server.status)

    def log_message(self, *_):
        pass
