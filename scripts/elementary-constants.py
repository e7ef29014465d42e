"""Prints the constants of lib/math/elementary.ts. Needs mpmath."""
from mpmath import atan, chebyfit, factorial, floor, log, mp, mpf, pi

mp.prec = 200


def show(name, values):
    print(name, [float(value) for value in values])


def rounding_error(value):
    return value - mpf(float(value))


def fit(name, coefficient, reach, terms):
    """Interpolates the series with the given coefficients on [0, reach²]. The highest power comes first."""
    show(name, chebyfit(lambda q: sum(coefficient(k) * q**k for k in range(70)), [0, mpf(reach) ** 2], terms))


roots = [2 ** (mpf(j) / 32) for j in range(32)]
show('roots of two', roots)
show('their errors', ['%.4g' % (rounding_error(root) / root) for root in roots])
head = floor(log(2) * 2**32) / 2**32
show('ln 2', [head, log(2) - head])
for name, angle in [('atan 1/2', atan(0.5)), ('atan 2', atan(2)), ('pi', +pi)]:
    show(name, [angle, rounding_error(angle)])
fit('log', lambda k: mpf(2) / (2 * k + 3), '0.1716', 7)
fit('sinPi', lambda k: (-1) ** (k + 1) * pi ** (2 * k + 3) / factorial(2 * k + 3), '0.25', 6)
fit('cosPi', lambda k: (-1) ** (k + 1) * pi ** (2 * k + 2) / factorial(2 * k + 2), '0.25', 7)
fit('atan', lambda k: mpf(-1) ** (k + 1) / (2 * k + 3), '0.4', 11)
