"""Runs the `statediag` command from a checkout: python cli.py check pto-fig8"""

from statediag.__main__ import main

if __name__ == "__main__":
    main()
