"""A real server for tests. With pytest, ask for the fixture `casaba_client` or `casaba_server`."""

import os
import shlex
import shutil
import subprocess
import tempfile
import threading

_READY = "Casaba is serving on "


class TemporaryServer:
    """Runs `casaba serve` on a free port of loopback, with its jobs in memory, until it is closed.

    The command is CASABA_COMMAND, or else `casaba` on the PATH. `options` are further options of `casaba serve`.
    """

    def __init__(self, *options: str, timeout: float = 120) -> None:
        command = shlex.split(os.environ.get("CASABA_COMMAND", "casaba"))
        if not shutil.which(command[0]):
            raise FileNotFoundError(f"cannot find {command[0]}; put Casaba's bin on the PATH, or set CASABA_COMMAND")
        defaults = {"--store": "memory", "--listen": "127.0.0.1:0", "--web": "off"}
        given = {option.partition("=")[0] for option in options}
        arguments = [word for option, value in defaults.items() if option not in given for word in (option, value)]
        # The application's settings are not for this server.
        environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("CASABA_") or name == "CASABA_JAVA_OPTS"
        }
        self._errors = tempfile.TemporaryFile("w+")  # noqa: SIM115
        self._process = subprocess.Popen(
            [*command, "serve", *arguments, *options],
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            text=True,
        )
        self.address = self._await_address(timeout)
        """As host:port."""

    def _await_address(self, timeout: float) -> str:
        assert self._process.stdout is not None
        timer = threading.Timer(timeout, self._process.kill)
        timer.start()
        try:
            for line in self._process.stdout:
                if line.startswith(_READY):
                    return line.removeprefix(_READY).strip()
        finally:
            timer.cancel()
        self._errors.seek(0)
        complaint = self._errors.read()
        self.close()
        raise RuntimeError(f"the server did not start: {complaint}")

    def close(self) -> None:
        with self._process, self._errors:
            self._process.terminate()

    def __enter__(self) -> "TemporaryServer":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
