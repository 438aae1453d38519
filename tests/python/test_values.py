import math
import pickle
import random
import warnings
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import obelus
import pandas
import pytest

import flint


def test_digits_agree_with_mpmath():
    with mpmath.workdps(120):
        expected = mpmath.nstr(mpmath.besselj(2.5, 7) * mpmath.zeta(3), 100)
    assert Decimal(obelus.value("besselj(v, 7)*zeta(3)", 100, v=2.5)) == Decimal(expected)


def test_to_float_rounds_as_ieee_arithmetic_does():
    dice = random.Random(1)
    for _ in range(200):
        x, y = (math.ldexp(dice.random(), dice.randint(-560, 500)) for _ in "xy")
        assert obelus.to_float("x*y", x=x, y=y) == x * y
        assert obelus.to_float("sqrt(x)", x=x) == math.sqrt(x)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (0.1, Fraction(3602879701896397, 2**55)),
        (5e-324, Fraction(1, 2**1074)),
        ("0.1", Fraction(1, 10)),
        (Decimal("-1E-1"), Fraction(-1, 10)),
        (Fraction(-2, 3), Fraction(-2, 3)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.uint64(2**64 - 1), 2**64 - 1),
        (np.array(2.5), Fraction(5, 2)),
        (mpmath.mpf(-0.375), Fraction(-3, 8)),
        pytest.param(-(7**9000), -(7**9000), id="past-the-limit-of-str"),
    ],
)
def test_a_number_keeps_its_exact_value(given, expected):
    assert obelus.exact("x", x=given) == expected


def test_complex_numbers_and_matrices():
    assert obelus.exact("i*abs(z)^2 + im(z)", z=3 - 4j, i=2) == 46
    for kind in list, np.array, mpmath.matrix:
        assert obelus.exact("det(A)", A=kind([[1, 2], [3, 4.5]])) == Fraction(-3, 2)
    assert obelus.exact("A[1, 1]", A=pandas.DataFrame({"a": [2**53 + 1], "b": [0.5]})) == 2**53 + 1
    assert obelus.exact("(transpose(v)*v)[1, 1]", v=mpmath.matrix([1, 2])) == 5


def test_a_name_that_nothing_uses_gets_a_warning(tmp_path):
    file = tmp_path / "a.audit"
    file.write_text("let rate = 2\nlet g(x) = rate*x")
    with pytest.warns(UserWarning, match="`Rate`") as caught:
        assert obelus.exact("g(1)", with_file=file, Rate=5) == 2
    assert caught[0].filename == __file__
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert obelus.exact("g(digits)*ρ", with_file=file, rate=5, digits_=2, rho=3) == 30


def test_an_error_has_its_kind_and_place(tmp_path):
    file = tmp_path / "a.audit"
    file.write_text("let f(x) = 1\nlet g(x) = 1/x\n")
    with pytest.raises(obelus.UndefinedError) as caught:
        obelus.value("g(0)", with_file=file)
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.place == obelus.Place(str(file), 2, 14)
    assert "let g(x) = 1/x" in str(error)
    with pytest.raises(obelus.InputError, match='`x="1/2"`'):
        obelus.value("1 + x")
    with pytest.raises(obelus.UndecidedError, match='limits={"work": N}'):
        obelus.value("sum(sin(k^2), k, 1, 10^6)", limits={"work": 1e4})
    with pytest.raises(obelus.UndecidedError, match="rational"):
        obelus.exact("sqrt(2)")


@pytest.mark.parametrize(
    ("keywords", "error"),
    [
        ({"x": math.nan}, obelus.InputError),
        ({"x": None}, TypeError),
        ({"x": mpmath.pi}, TypeError),
        ({"x": flint.acb(1) / 3}, TypeError),
        ({"x": mpmath.exp(-(10**20))}, obelus.InputError),
        ({"x": ["1, 2", "3"]}, obelus.InputError),
        ({"x": {1: 2}}, TypeError),
        ({"x": 1, "limits": 5}, TypeError),
        ({"x": 1, "digits": 0}, obelus.InputError),
        ({"x": 1, "digits": 2.5}, TypeError),
        ({"x": 1, "limits": {"time": 1}}, obelus.InputError),
        ({"x": "1) + (2"}, obelus.InputError),
    ],
)
def test_bad_arguments_are_refused(keywords, error):
    with pytest.raises(error):
        obelus.value("x", **keywords)
