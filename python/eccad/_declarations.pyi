# The build makes this module from include/eccad.h.
from typing import Any

ffi: Any
