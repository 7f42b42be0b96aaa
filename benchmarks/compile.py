"""Times the first-ever compile of the kernels, and then loading them from the cache.

python benchmarks/compile.py
"""

import os
import subprocess
import sys
import tempfile
import time

TARGET_SECONDS = 20
PROGRAM = """
import time
from runsize.kernels.compiling import warm_up
start = time.process_time()
warm_up()
print(time.process_time() - start)
"""


def time_warm_up(cache: str) -> tuple[float, float]:
    """Seconds on the clock, and of CPU in the main process, which has the longer share."""
    start = time.perf_counter()
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    cpu = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment)
    return time.perf_counter() - start, float(cpu)


def main() -> int:
    with tempfile.TemporaryDirectory() as cache:
        cold, warm = time_warm_up(cache), time_warm_up(cache)
    print(f"Compiling: {cold[0]:.1f} s ({cold[1]:.1f} s of CPU); target {TARGET_SECONDS} s")
    print(f"Loading:   {warm[0]:.2f} s ({warm[1]:.2f} s of CPU)")
    return 0 if cold[0] <= TARGET_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
