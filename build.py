"""`python3 build.py ARGS` is `talaan ARGS`, run from this checkout. With no arguments it builds the workspace here."""

import sys

import bootstrap

if __name__ == "__main__":
    bootstrap.run("requirements.lock", ["talaan", *sys.argv[1:]])
