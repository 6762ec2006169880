import sys

from fecgbench.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
