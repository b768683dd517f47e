"""Input that several tests share."""

# Decomposing this would take hours.
ENDLESS = (
    "(a + 2b + 3c + d + e + 1)^5 + a^7 b + e^6 > 3 c d^5 and (a - b + 2c - 3d + e)^6 < 5 + a e^7 + b^3 c^4 and "
    "(3a + b - c + d - 2e + 2)^5 != d^7 - a b c d e^3"
)
MILLIONS_OF_CELLS = "(a^3-a) (b^3-b) (c^3-c) (d^3-d) (e^3-e) (f^3-f) (g^3-g) (h^3-h) (i^3-i) (j^3-j) > 0"
DISC = "x^2 + y^2 <= 1"
