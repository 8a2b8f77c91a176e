"""The Mie series of a layered sphere, in the solver's conventions: time goes as exp(+jwt).

In layer l the field is a sum of vector spherical waves with the radial function
u(x) = A psi(x) + B xi(x), x = k_l r, where psi = x j_n and xi = x h2_n is outgoing. The pair (A, B)
is carried outwards from the core by the continuity of the tangential fields, once for the TE (M)
and once for the TM (N) waves, and then scaled so that A = 1 outside.
"""

import numpy as np
from scipy.special import hankel2, jv

PEC = float("inf")


def riccati(bessel, n, x):
    """x z_n(x) and its derivative."""
    scale = np.sqrt(np.pi * x / 2)
    value = scale * bessel(n + 0.5, x)
    return value, scale * bessel(n - 0.5, x) - n * value / x


def angular(count, theta):
    """P_n^1 / sin(theta) and its partner dP_n^1 / dtheta, for n = 1 to count, down the rows."""
    mu = np.cos(np.atleast_1d(theta))
    pi = [np.zeros_like(mu), np.ones_like(mu)]
    for n in range(2, count + 1):
        pi.append(((2 * n - 1) * mu * pi[-1] - n * pi[-2]) / (n - 1))
    pi, n = np.array(pi), np.arange(1, count + 1)[:, None]
    return pi[1:], n * mu * pi[1:] - (n + 1) * pi[:-1]


def index(eps):
    root = np.sqrt(complex(eps))
    return root if root.imag <= 0 else -root


class Sphere:
    """Layers from the core outwards, lit by a unit wave along +z that is polarised along x.

    `wavelength` is the vacuum's, in the unit of `radii`; only the core may be PEC. `extinction`,
    `scattering` and `absorption` are cross-sections in that unit squared.
    """

    def __init__(self, radii, eps, wavelength=1.0, background=1.0):
        self.radii = np.atleast_1d(radii).astype(float)
        self.eps = [complex(value) for value in np.atleast_1d(eps)] + [complex(background)]
        self.conducting = np.isinf(self.eps[0])
        self.ks = [None if np.isinf(value) else 2 * np.pi / wavelength * index(value)
                   for value in self.eps]
        self.k = self.ks[-1]
        size = abs(self.k) * self.radii[-1]
        self.n = np.arange(1, int(size + 6 * size ** (1 / 3) + 6))
        self.te, self.tm = self._carry(False), self._carry(True)

        weights = 2 * np.pi * (2 * self.n + 1)
        a, b = -self.tm[-1][1], -self.te[-1][1]
        self.extinction = float(np.sum(weights * (a + b) / self.k).real / self.k.real)
        self.scattering = float(np.sum(weights * (abs(a) ** 2 + abs(b) ** 2)) / abs(self.k) ** 2)
        self.absorption = self._inflow()
        self.area = np.pi * self.radii[-1] ** 2

    def _radial(self, pair, x):
        psi, dpsi = riccati(jv, self.n, x)
        if not np.any(pair[1]):
            return pair[0] * psi, pair[0] * dpsi
        xi, dxi = riccati(hankel2, self.n, x)
        return pair[0] * psi + pair[1] * xi, pair[0] * dpsi + pair[1] * dxi

    def _carry(self, tm):
        """Across a surface u / k and u' are continuous for TE waves, and u and u' / k for TM."""
        one, zero = np.ones(len(self.n), complex), np.zeros(len(self.n), complex)
        pairs = [(zero, zero) if self.conducting else (one, zero)]
        for layer, radius in enumerate(self.radii):
            inner, outer = self.ks[layer], self.ks[layer + 1]
            if inner is None:
                u, du = (one, zero) if tm else (zero, one)
            else:
                u, du = self._radial(pairs[-1], inner * radius)
                u, du = (u, du * outer / inner) if tm else (u * outer / inner, du)
            psi, dpsi = riccati(jv, self.n, outer * radius)
            xi, dxi = riccati(hankel2, self.n, outer * radius)
            wronskian = -1j  # psi xi' - psi' xi
            pairs.append(((u * dxi - du * xi) / wronskian, (du * psi - u * dpsi) / wronskian))
        return [(a / pairs[-1][0], b / pairs[-1][0]) for a, b in pairs]

    def _inflow(self):
        """The power that enters the surface, over the incident intensity at the centre."""
        x = self.k * self.radii[-1]
        (ue, due), (um, dum) = self._radial(self.te[-1], x), self._radial(self.tm[-1], x)
        flux = 1j * (ue * due.conj() - dum * um.conj()) / self.k
        return float(2 * np.pi * np.sum((2 * self.n + 1) * flux).real / self.k.real)

    def field(self, points):
        """The total E at each point, from the sphere's centre, as an array of [x, y, z]."""
        return np.array([self._field_at(point) for point in np.atleast_2d(points)])

    def _field_at(self, point):
        r = max(np.linalg.norm(point), 1e-9 * self.radii[0])
        layer = int(np.searchsorted(self.radii, r))
        if self.ks[layer] is None:
            return np.zeros(3, complex)
        outside = layer == len(self.radii)
        theta = np.arctan2(np.hypot(point[0], point[1]), point[2])
        phi = np.arctan2(point[1], point[0])
        n, x = self.n, self.ks[layer] * r
        # Outside, the incident wave is added in closed form, since its series converges slowly.
        te, tm = ((0 * a if outside else a, b) for a, b in (self.te[layer], self.tm[layer]))
        ue, _ = self._radial(te, x)
        um, dum = self._radial(tm, x)
        pi, tau = (values[:, 0] for values in angular(len(n), theta))
        weight = (-1j) ** n * (2 * n + 1) / (n * (n + 1)) / x
        e_r = np.cos(phi) * np.sin(theta) * np.sum(weight * 1j * n * (n + 1) * pi * um / x)
        e_theta = np.cos(phi) * np.sum(weight * (pi * ue + 1j * tau * dum))
        e_phi = -np.sin(phi) * np.sum(weight * (tau * ue + 1j * pi * dum))
        e = np.array([e_r, e_theta, e_phi]) @ unit_vectors(theta, phi)
        return e + outside * np.array([np.exp(-1j * self.k * point[2]), 0, 0])

    def far_field(self, theta, phi):
        """r exp(jkr) times the scattered (E_theta, E_phi), each as [theta][phi], in radians."""
        n = self.n[:, None]
        pi, tau = angular(len(n), theta)
        weight = 1j * (2 * n + 1) / (n * (n + 1)) / self.k
        te, tm = self.te[-1][1][:, None], self.tm[-1][1][:, None]
        return (np.outer(np.sum(weight * (pi * te + tau * tm), axis=0), np.cos(phi)),
                np.outer(np.sum(weight * (tau * te + pi * tm), axis=0), -np.sin(phi)))


def unit_vectors(theta, phi):
    """The rows are the r, theta and phi vectors."""
    ct, st, cp, sp = np.cos(theta), np.sin(theta), np.cos(phi), np.sin(phi)
    return np.array([[st * cp, st * sp, ct], [ct * cp, ct * sp, -st], [-sp, cp, 0]])
