"""Prints quantiles at extreme shapes and in far tails, from mpmath at 80 digits, as JSON.

    python3 scripts/extreme-quantiles.py [ROWS_PER_LAW [SEED]] > test/fixtures/quantiles/extreme.json

Each law gives its distribution function and its density in y = ln x (the log-odds for the beta law).
"""
import json
import random
import sys

from mpmath import besseli, betainc, exp, hyp1f1, linspace, log, log1p, loggamma, mp, mpf, ncdf, npdf, quad, sqrt

mp.dps = 80
BELL = 3000  # From this shape on, series are too slow and the density is integrated.


def bell_cdf(density, y, top, width):
    span = 90 * width / (8 + abs(y - top) / width) * 1.5
    height = density(y)
    with mp.workdps(20):
        def scaled(t):
            with mp.workdps(80):
                return density(y + t * (span if y > top else -span)) / height
        part = quad(scaled, linspace(0, 1, 13), method="gauss-legendre", maxdegree=3)
    return 1 - part * span * height if y > top else part * span * height


def gamma(a):
    def density(y):
        return exp(a * y - exp(y) - loggamma(a))

    def cdf(y):
        if a > BELL:
            return bell_cdf(density, y, log(a), 1 / sqrt(a))
        return 1 if exp(y) > 2 * a + 500 else density(y) / a * hyp1f1(1, a + 1, exp(y), maxterms=10**6)

    return cdf, density, log(a), min(1, 1 / sqrt(a)), exp


def beta(a, b):
    log_beta = loggamma(a) + loggamma(b) - loggamma(a + b)
    width = sqrt(1 / a + 1 / b)

    def density(y):
        return exp(a * y - (a + b) * log1p(exp(y)) - log_beta)

    def series(p, x):
        total, term, n = 0, mpf(1), 0
        while term > total * 1e-60:
            total += term
            term *= (a + b + n) / (p + 1 + n) * x
            n += 1
        return total / p

    def cdf(y):
        x, rest = 1 / (1 + exp(-y)), 1 / (1 + exp(y))
        if min(a, b) > BELL:
            return bell_cdf(density, y, log(a / b), width)
        if density(y) < mpf(10) ** -400:
            return int(y > log(a / b))
        if y < 0:
            return density(y) * series(a, x) if a + b < BELL or a < b or y < log(a / b) else 1
        if y < log(a / b) and density(y) < 1e-30:
            with mp.workdps(420):
                return betainc(a, b, 0, 1 / (1 + exp(-y)), regularized=True) if a < 1e5 else far_left(y)
        return 1 - density(y) * series(b, rest)

    def far_left(y):
        rest = 1 / (1 + exp(y))
        return 1 - betainc(b, a, 0, rest, regularized=True)

    return cdf, density, log(a / b), min(1, width), lambda y: 1 / (1 + exp(-y))


def inverse_gaussian(mu, shape):
    def cdf(y):
        r = sqrt(shape / exp(y))
        return ncdf(r * (exp(y) / mu - 1)) + exp(2 * shape / mu) * ncdf(-r * (exp(y) / mu + 1))

    def density(y):
        r = sqrt(shape / exp(y))
        return r * npdf(r * (exp(y) / mu - 1))

    return cdf, density, log(min(mu, shape)), min(1, sqrt(mu / shape)), exp


def noncentral_chi_square(degrees, noncentrality):
    a, m = degrees / 2, noncentrality / 2
    width = sqrt(a + 2 * m) / (a + m)

    def density(y):
        x = exp(y) / 2
        return x * exp(-x - m) * (x / m) ** ((a - 1) / 2) * besseli(a - 1, 2 * sqrt(m * x), maxterms=10**6)

    def cdf(y):
        x = exp(y) / 2
        if m > BELL:
            return bell_cdf(density, y, log(2 * (a + m)), width)
        if x > 3 * (a + m) + 500:
            return 1
        last = int(m + 20 * sqrt(m) + 80)
        step = exp((a + last) * log(x) - x - loggamma(a + last + 1))
        lower, weight, total = step * hyp1f1(1, a + last + 1, x, maxterms=10**6), exp(last * log(m) - m - loggamma(last + 1)), 0
        for n in range(last, -1, -1):
            total += weight * lower
            step *= (a + n) / x
            lower += step
            weight *= n / m
        return total

    return cdf, density, log(2 * (a + m)), min(1, width), exp


def normal():
    return ncdf, npdf, mpf(0), 1, lambda y: y


def quantile(law, u):
    """Brackets the root, then runs Newton's method on the logarithm of the smaller tail, inside the bracket."""
    cdf, density, start, width, value = law
    sign = 1 if cdf(start) < u else -1
    near, far = start, start + sign * width
    while (cdf(far) < u) == (sign > 0):
        near, far = far, far + (far - start)
        if abs(far) > 3000:
            return float(value(far))
    low, high = sorted([near, far])
    y = (low + high) / 2
    for _ in range(200):
        below = cdf(y)
        low, high = (y, high) if below < u else (low, y)
        tail, wanted, side = (below, u, 1) if u <= 0.5 else (1 - below, 1 - u, -1)
        step = side * log(wanted / tail) * tail / density(y) if tail > 0 else high - low
        if abs(step) < 1e-18 * width:
            return float(value(y + step))
        y = y + step if low < y + step < high else (low + high) / 2
    raise RuntimeError("no convergence")


def between(low, high):
    return float("%.4g" % 10 ** random.uniform(low, high))


def shape():
    return between(*random.choice([(-20, -4), (-4, 0), (-1, 1.5), (0, 4), (3, 20)]))


def uniform():
    far = [between(-323, -300), between(-300, -15), between(-15, -1), 1 - between(-15.9, -1), 1 - between(-5, -1)]
    return random.choice(far + [random.random(), random.random()])


def gamma_case():
    a = shape()
    # A third of the small shapes aim at results near and below the smallest normal number.
    aimed = float(exp(-a * random.uniform(690, 745)))
    return [a, aimed if 0 < aimed < 1 and random.random() < 1 / 3 else uniform()]


def beta_case():
    a = shape()
    b = random.choice([a, shape(), shape(), float("%.4g" % (a * between(-1, 1)))])
    # Between two small shapes, all results that are not 0 or 1 come from a narrow range of u.
    aimed = b / (a + b) + random.uniform(-50, 10) * a * b / (a + b)
    return [a, b, aimed if max(a, b) < 1 and 0 < aimed < 1 and random.random() < 2 / 3 else uniform()]


def inverse_gaussian_case():
    mu = between(-30, 30)
    return [mu, float("%.4g" % (mu * random.choice([between(-30, 25), between(-3, 3)]))), uniform()]


def noncentral_case():
    return [between(-4, 3.5), random.choice([between(-8, 1), between(0, 3.5), between(0, 3.5), between(6, 20)]), uniform()]


LAWS = {
    "normal": (normal, lambda: [uniform()]),
    "gamma": (gamma, gamma_case),
    "beta": (beta, beta_case),
    "inverseGaussian": (inverse_gaussian, inverse_gaussian_case),
    "noncentralChiSquare": (noncentral_chi_square, noncentral_case),
}

count = int(sys.argv[1]) if len(sys.argv) > 1 else 300
random.seed(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
tables = []
for name, (law, case) in LAWS.items():
    cases = sorted(case() for _ in range(count))
    rows = [json.dumps(c + [quantile(law(*map(mpf, c[:-1])), mpf(c[-1]))]) for c in cases]
    tables.append('"%s": [\n%s\n]' % (name, ",\n".join(rows)))
print("{\n%s\n}" % ",\n".join(tables))
