import math
import random
import xml.etree.ElementTree as xml

import mpmath
import numpy as np
import obelus
import pytest
import scipy.special


@pytest.mark.parametrize(
    ("function", "expression", "truth"),
    [
        (scipy.special.erfc, "erfc(x)", mpmath.erfc),
        (scipy.special.j0, "besselj(0, x)", mpmath.j0),
        (lambda x: math.exp(-27 * x), "exp(-27*x)", lambda x: mpmath.exp(-27 * x)),
    ],
)
def test_errors_agree_with_mpmath(function, expression, truth):
    dice = random.Random(2)
    errors = obelus.compare(function, expression, x=[dice.uniform(0, 28) for _ in range(300)])
    with mpmath.workprec(300):
        for point in errors.points:
            exact = truth(mpmath.mpf(point.inputs["x"]))
            assert abs(point.reference - exact) * 2 <= math.ulp(point.reference)
            ulps = float(abs(point.output - exact) / math.ulp(point.reference))
            assert point.ulps == float(f"{ulps:.3f}" if ulps < 1 else f"{ulps:.3e}")
    assert errors.worst(1)[0].ulps == errors.max_ulps


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.float64])
def test_ieee_operations_are_correctly_rounded_in_their_own_type(kind):
    grid = np.geomspace(1e-4, 6e4, 40).astype(kind)
    with np.errstate(over="ignore"):
        errors = obelus.compare(np.divide, "x/y", x=grid, y=grid)
    assert errors.correctly_rounded == 1600
    assert 0.45 < errors.max_ulps <= 0.5 and errors.is_within(0.5)


def test_arguments_come_in_the_order_of_the_keywords():
    errors = obelus.compare(lambda a, b: a - b, "mu - lambda", mu=(n for n in [5, 7]), lambda_=2)
    assert [point.reference for point in errors.points] == [3, 5]
    assert errors.points[1].inputs == {"mu": 7, "lambda_": 2} and errors.max_ulps == 0


def test_an_exception_is_right_only_where_there_is_no_float():
    assert obelus.compare(math.log, "ln(x)", x=[-1, 0, 2]).is_within(1)
    assert obelus.compare(math.sinh, "sinh(x)", x=[-1000, 1]).is_within(2)
    assert obelus.compare(lambda x: math.exp(x) / math.exp(x), "x/x", x=1000).max_ulps == math.inf
    assert not obelus.compare(lambda x: math.log(-x), "exp(x)", x=800).is_within(1)
    with pytest.raises(KeyError):
        obelus.compare({}.__getitem__, "x", x=1)


def test_a_point_that_is_not_compared_does_not_pass():
    errors = obelus.compare(np.sinc, "sin(pi*x)/(pi*x)", x=[0, 0.5])
    assert errors.max_ulps < 2 and not errors.is_within(2)
    assert isinstance(errors.uncompared[0].error, obelus.UndefinedError)
    with pytest.raises(obelus.UndefinedError):
        obelus.compare(np.sinc, "sin(x)/x", x=0)
    with pytest.raises(TypeError, match="is_within"):
        bool(errors)


def test_bad_input_is_refused_before_any_call():
    for expression, grid, error in [
        ("sin(y)", [1], obelus.InputError),
        ("x", [], obelus.InputError),
        ("x", ["1"], TypeError),
        ("x", {1.0: 2.0}, TypeError),
        ("x", np.eye(2), TypeError),
        ("x", range(101), obelus.InputError),
    ]:
        with pytest.raises(error):
            obelus.compare(pytest.fail, expression, x=grid, limits={"terms": 100})
    for function in lambda x: np.array([x, x]), lambda x: 2**53 + 1, lambda x: 10**400:
        with pytest.raises(TypeError, match="one float"):
            obelus.compare(function, "x", x=1.0)


def test_the_type_is_that_of_the_outputs_or_the_one_named():
    grid = np.float32([0, 0.1])
    assert obelus.compare(lambda x: np.cos(x) if x else 1.0, "cos(x)", x=grid).is_within(2)
    assert obelus.compare(lambda x: float(np.cos(x)), "cos(x)", x=grid, dtype=np.float32).is_within(
        2
    )
    mixed = {0: np.float32(0), 2: np.float64(np.sqrt(np.float32(2)))}
    assert not obelus.compare(mixed.get, "sqrt(x)", x=[0, 2]).is_within(1000)
    assert "0.10000000149011612" in repr(obelus.compare(math.cos, "cos(x)", x=grid))


def test_a_notebook_shows_a_table_and_a_plot():
    shown = xml.fromstring(obelus.compare(abs, "if(x < 0, -x, x)", x=[-1.5, 2])._repr_html_())
    assert "x < 0" in shown[0].text
    assert [part.tag.rpartition("}")[2] for part in shown] == ["p", "table", "svg"]
