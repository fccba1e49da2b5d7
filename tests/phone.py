"""A server on loopback that takes the place of a phone, and of a heartbeat service."""

import json
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.got.append(json.loads(body) if body else self.path)
        self.server.awake.wait()
        with suppress(OSError):
            self.send_response(self.server.status)
            self.end_headers()

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.got, self.status, self.awake = [], 200, threading.Event()
        self.awake.set()
        self.address = f"json://127.0.0.1:{self.server_port}/s3cret"
        self.url = self.address.replace("json", "http")
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def __exit__(self, *_):
        self.awake.set()
        self.shutdown()
        self.server_close()

    @property
    def titles(self):
        return [message["title"] for message in self.got]
