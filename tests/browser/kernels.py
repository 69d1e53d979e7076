"""The kernels of the tests' own JupyterLab. Starting one costs more than most tests do."""

import json
from http.client import HTTPConnection

from jupyter_client import BlockingKernelClient

from benchmarks.browsing import PATIENCE_MS
from tests.screens.kernel_reset import RESET

_SECONDS = PATIENCE_MS / 1000


class Kernels:
    def __init__(self, server):
        self._server, self._shared = server, None

    def _ask(self, method, path, body=None):
        connection = HTTPConnection("127.0.0.1", self._server.port, timeout=_SECONDS)
        try:
            headers = {"Authorization": f"token {self._server.token}"}
            connection.request(method, f"/api/{path}", body and json.dumps(body), headers)
            response = connection.getresponse()
            content = response.read()
            assert response.status < 300, content
            return json.loads(content or "null")
        finally:
            connection.close()

    def share(self):
        """Opening any notebook now joins the one kernel."""
        self._shared = self._shared or self._ask("POST", "kernels", {"path": ""})["id"]
        for path in self._server.folder.glob("*.ipynb"):
            session = {"path": path.name, "name": path.name, "type": "notebook"}
            self._ask("POST", "sessions", session | {"kernel": {"id": self._shared}})

    def clear_shared(self):
        (file,) = self._server.folder.parent.glob(f"*/kernel-{self._shared}.json")
        client = BlockingKernelClient(connection_file=str(file))
        client.load_connection_file()
        client.start_channels(iopub=False, stdin=False, hb=False, control=False)
        try:
            reply = client.execute(RESET, reply=True, timeout=_SECONDS)["content"]
            assert reply["status"] == "ok", reply
        finally:
            client.stop_channels()

    def unshare(self):
        """Deleting a session would end its kernel; under another name, it holds no notebook."""
        for session in self._ask("GET", "sessions"):
            renamed = dict.fromkeys(("path", "name"), session["id"])
            self._ask("PATCH", f"sessions/{session['id']}", renamed)

    def end_all_but_shared(self):
        for session in self._ask("GET", "sessions"):
            if session["kernel"]["id"] != self._shared:
                self._ask("DELETE", f"sessions/{session['id']}")
