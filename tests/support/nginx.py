"""A real nginx on loopback, with the configuration that the manual gives."""

import re
import ssl
import subprocess
from pathlib import Path

from tests.support.services import Service, free_port, require_program

MANUAL = Path(__file__).parents[2] / "docs/production.md"
_SCRATCH = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


class Nginx(Service):
    def __init__(self, folder, nodes):
        super().__init__(folder)
        self.program = require_program("nginx", also_in=["/usr/sbin"])
        self.url = f"https://127.0.0.1:{self.port}"
        self.tls = self._make_certificate()
        site = re.search(r"```nginx\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]
        for stated, here in {
            "127.0.0.1:8001 ": f"127.0.0.1:{nodes[0].port} ",
            "127.0.0.1:8002 ": f"127.0.0.1:{nodes[1].port} ",
            "listen 443 ": f"listen 127.0.0.1:{self.port} ",
            "listen 80;": f"listen 127.0.0.1:{free_port()};",
            "/etc/ssl/stepmark/": f"{folder}/",
        }.items():
            assert stated in site
            site = site.replace(stated, here)
        scratch = "".join(f"{name}_temp_path {folder / name};" for name in _SCRATCH)
        main = f"daemon off; pid {folder}/nginx.pid; error_log stderr; worker_processes 2; events {{}}"
        (folder / "nginx.conf").write_text(f"{main} http {{ access_log {folder}/access.log; {scratch}\n{site} }}")

    def start(self):
        self.launch([self.program, "-e", "stderr", "-p", self.folder, "-c", self.folder / "nginx.conf"])

    def _make_certificate(self):
        request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=sample -addext subjectAltName=IP:127.0.0.1"
        files = ["-keyout", "privkey.pem", "-out", "fullchain.pem"]
        command = [require_program("openssl"), *request.split(), *files]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
        return ssl.create_default_context(cafile=self.folder / "fullchain.pem")
