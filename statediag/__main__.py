"""The entry point, kept free of imports so that an early Ctrl-C is as clean as a late one."""

import sys


def main() -> None:
    try:
        from statediag.commands.app import run

        run()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
