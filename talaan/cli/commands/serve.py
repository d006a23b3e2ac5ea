"""`serve`: builds, previews on 127.0.0.1, and builds again on each change."""

import threading
from argparse import ArgumentParser, Namespace

from calc.problems import NOWHERE, RefusedError
from talaan.cli import console, options
from talaan.cli.commands.build import add_output_arguments

HELP = "build, preview on 127.0.0.1 and rebuild on each change"


def add_arguments(parser: ArgumentParser) -> None:
    add_output_arguments(parser)
    parser.add_argument("--port", type=options.port, default=8000, help="default: 8000; 0 picks a free one")


def run(args: Namespace) -> int:
    from talaan.cli.preview.rebuilding import Rebuilder
    from talaan.cli.preview.server import Server
    from talaan.operations.loading import out_folder, workspace_files

    workspace_files(args.workspace)
    try:
        server = Server(out_folder(args.workspace, args.out), args.port)
    except OSError as error:
        cause = f"port {args.port} cannot be used ({error.strerror})"
        raise RefusedError(NOWHERE, cause, "give another with --port", code="port-in-use") from error
    with server:
        rebuilder = Rebuilder(args, server)
        rebuilder.start()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            while True:
                console.say(f"Open {server.address} (confidential pages: {server.address}private/). Ctrl-C stops.")
                rebuilder.build_next_edit()
        except KeyboardInterrupt:
            server.shutdown()
    return 0
