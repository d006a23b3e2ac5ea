"""`serve`: builds, previews on 127.0.0.1, and builds again on each change."""

import threading
from argparse import Namespace

from calc.problems import NOWHERE, RefusedError
from talaan import console
from talaan.commands.build import build
from talaan.commands.common import out_folder, workspace_files
from talaan.folders import BUILT_FROM
from talaan.preview.server import Outcome, Server
from talaan.preview.watching import next_change, snapshot


def run(args: Namespace) -> int:
    workspace_files(args.workspace)
    folders = [args.workspace / name for name in BUILT_FROM]
    try:
        server = Server(out_folder(args), args.port)
    except OSError as error:
        cause = f"port {args.port} cannot be used ({error.strerror})"
        raise RefusedError(NOWHERE, cause, "give another with --port") from error
    with server:
        built_from = snapshot(folders)
        server.outcome = _outcome(args)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            while True:
                console.say(f"Open {server.address} (confidential pages: {server.address}private/). Ctrl-C stops.")
                built_from = next_change(folders, built_from)
                server.outcome = _outcome(args)
        except KeyboardInterrupt:
            server.shutdown()
    return 0


def _outcome(args: Namespace) -> Outcome:
    with console.warnings_heard() as lines:
        try:
            build(args)
            return Outcome()
        except RefusedError as refusal:
            console.warn(str(refusal))
        except OSError as error:
            console.warn(console.trouble(error))
    return Outcome(lines)
