"""The curve of Coale and McNeil is the incomplete gamma function, however it is computed."""

import numpy as np
from pytest import approx
from scipy.special import gammaincc

from methods.nuptiality.mcneil.formulas import ever_married


def test_the_curve_agrees_with_scipy_at_every_age():
    ages = np.linspace(5, 80, 3001)

    curve = ever_married(ages, np.array([[22.0, 5.0, 0.9]]))[0, 0]

    w = np.exp(-1.896 * ((ages - 22) / 5 + 0.805))
    assert curve == approx(0.9 * gammaincc(0.604, w), rel=1e-13, abs=0)
