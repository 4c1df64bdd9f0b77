"""What the pages share, and the command line."""

import os

# Set before NumPy loads. Relia's matrices are small, and idle BLAS threads spin on cores that sessions need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
