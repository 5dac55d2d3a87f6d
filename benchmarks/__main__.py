import sys

from benchmarks.running import main

if __name__ == "__main__":
    sys.exit(main())
