"""JupyterLab on loopback, with one notebook open in headless Chromium."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time

from browser import Browser

HOST = "[...document.querySelectorAll('.jp-OutputArea div')].find(each => each.viewer)"


def eventually(condition, seconds=90):
    until = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < until, "it did not happen in time"
        time.sleep(0.05)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Notebook:
    def __init__(self, folder, cells):
        self.path = folder / "map.ipynb"
        cells = [
            {
                "cell_type": "code",
                "id": f"c{at}",
                "source": code,
                "metadata": {},
                "outputs": [],
                "execution_count": None,
            }
            for at, code in enumerate(cells)
        ]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python"}}
        self.path.write_text(json.dumps({"nbformat": 4, "nbformat_minor": 5, "metadata": kernel, "cells": cells}))
        token = secrets.token_hex()
        places = {f"JUPYTER_{name}_DIR": str(folder / name) for name in ("CONFIG", "DATA", "RUNTIME")}
        path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
        options = (
            f"--no-browser --allow-root --ip=127.0.0.1 --port={free_port()} --expose-app-in-browser --LabApp.news_url= "
            "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate --LabApp.extension_manager=readonly"
        )
        self.server = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options.split(), f"--IdentityProvider.token={token}"],
            cwd=folder,
            env={**os.environ, **places, "PATH": path, "IPYTHONDIR": str(folder / "ipython")},
            stderr=subprocess.DEVNULL,
        )
        self.browser = Browser(folder / "profile")
        records = folder / "RUNTIME"
        port = json.loads(eventually(lambda: "".join(each.read_text() for each in records.glob("jpserver-*.json"))))[
            "port"
        ]
        self.address = f"http://127.0.0.1:{port}/lab/tree/map.ipynb?token={token}"

    def open(self):
        self.browser.open(self.address)
        status = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
        eventually(lambda: self.browser.evaluate(status) == "idle")
        self.command("application:toggle-left-area")

    def command(self, name):
        self.browser.evaluate(f"jupyterapp.commands.execute('{name}').then(() => 0)")

    def python(self, code):
        """What the kernel prints."""
        return self.browser.evaluate(
            f"""(async () => {{
                const {{kernel}} = jupyterapp.shell.currentWidget.sessionContext.session;
                const future = kernel.requestExecute({{code: {json.dumps(code)}}});
                let printed = "";
                future.onIOPub = ({{content}}) => printed += content.text ?? content.evalue ?? "";
                await future.done;
                return printed.trim();
            }})()"""
        )

    def viewer(self, expression):
        """With `root` and `viewer` in scope. None until the widget is there."""
        return self.browser.evaluate(f"(({{shadowRoot: root, viewer}} = {{}}) => viewer && ({expression}))({HOST})")

    def click(self, selector):
        x, y = self.viewer(f"(box => [box.x + 9, box.y + 9])(root.querySelector('{selector}').getBoundingClientRect())")
        for kind in ("mousePressed", "mouseReleased"):
            self.browser.mouse(kind, x, y, button="left", clickCount=1)

    def close(self):
        self.browser.close()
        self.server.terminate()
        self.server.wait()
