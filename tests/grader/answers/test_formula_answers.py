"""Formulas as students type them, and when two are equal."""

import pytest

from grader.answers.formula import (
    DifferentialEquation,
    Family,
    FormulaKey,
    Symbol,
    Symbols,
    UpTo,
    judge_family,
    judge_formula,
    judge_solution,
    read_formula,
    read_script_formula,
)
from problems.formulas.nodes import Name
from problems.formulas.parsing import parse
from problems.formulas.scope import Scope, built_in_constants
from problems.presentation.mathml import to_mathml
from problems.text import Text
from problems.units import parse_unit


def units_of(declared):
    """`x y+ m:kg` are a real number, a positive one and a mass."""
    return {word.partition(":")[0].rstrip("+"): parse_unit(word.partition(":")[2]) for word in declared.split()}


def symbols_of(declared):
    positive = [word[:-1] for word in declared.split() if word.endswith("+")]
    return Symbols.of_units(units_of(declared), positive)


def verdict(typed, expect, declared, lang="en", up_to=UpTo.NOTHING):
    key = FormulaKey(read_script_formula(expect, units_of(declared)), symbols_of(declared), up_to)
    return judge_formula(read_formula(typed, key.symbols, lang), key).verdict


def table(text):
    return [tuple(cell.strip() for cell in line.split(" ; ")) for line in text.strip().splitlines()]


EQUAL = table(r"""
v0t + at^2/2 ; v_0*t + a*t**2/2 ; v_0:m/s t:s a:m/s**2
v_{0}t+\frac12at^2 ; v0*t + a*t**2/2 ; v0:m/s t:s a:m/s**2
1/2 mv² ; m*v**2/2 ; m:kg v:m/s
M = (R_A − P)x + Pa − 0,5qx² ; R_A*x - P*(x - a) - q*x**2/2 ; R_A:N P:N a:m q:N/m x:m
RA x ; R_A*x ; R_A:N x:m
−cω sin ωt ; -c*omega*sin(omega*t) ; c:m omega:1/s t:s
-c omega sin omega t ; -c*omega*sin(omega*t) ; c:m omega:1/s t:s
$-m c \omega^{2} \cos\omega t$ ; -c*m*omega**2*cos(omega*t) ; m:kg c:m omega:1/s t:s
(K/(LC))/(s² + sR/L + 1/(LC)) ; K/(C*L*s**2 + C*R*s + 1) ; K R:ohm L:H C:F s:1/s
mgsinα ; m*g*sin(alpha) ; m:kg g:m/s**2 alpha
v0 - tg ; v_0 - g*t ; v_0:m/s g:m/s**2 t:s
λlρv²/(2d) ; lambda*l*rho*v**2/(2*d) ; lambda l:m rho:kg/m**3 v:m/s d:m
cmΔT ; c*m*dT ; c m dT
c m \Delta T ; c*m*Delta_T ; c m Delta_T
√3 UI cos φ ; sqrt(3)*U*I*cos(phi) ; U:V I:A phi
3E1 ; 3*E_1 ; E_1
2.5e-3x ; x/400 ; x
f'(x) = 2xe^(x^2) ; 2*x*exp(x**2) ; x
dy/dx = e⁻ˣ ; exp(-x) ; x
e^x sin x ; exp(x)*sin(x) ; x
sin x e^x ; exp(x)*sin(x) ; x
sin^2 x + cos^2 x ; 1 ; x
sin^2(x) + cos(x)^2 - 1 ; 0 ; x
0 ; cosh(x)**2 - sinh(x)**2 - 1 ; x
sin x / cos x ; tan(x) ; x
sin^-1(x) ; asin(x) ; x
π/2 - arccos x ; asin(x) ; x
sec^2 x ; 1 + tan(x)**2 ; x
ln(x + sqrt(x^2+1)) ; asinh(x) ; x
Sin(X) ; sin(X) ; X
x sin 30° ; x/2 ; x
log_2 x ; ln(x)/ln(2) ; x
log₁₀(x) ; log10(x) ; x
\sqrt[3]{x^3} ; x ; x
(x^3)^(1/3) ; x ; x
sqrt(x)^2 ; x ; x
||x| - 1| ; abs(abs(x) - 1) ; x
|x||y| ; abs(x*y) ; x y
max(x,1) ; (x + 1 + abs(x - 1))/2 ; x
ln|x| ; ln(x) ; x
2 ln x ; ln(x**2) ; x+
ln V2 - ln V1 ; ln(V_2/V_1) ; V_1:m**3 V_2:m**3
(x^2-1)/(x-1) ; x + 1 ; x
(x-a)^6000 ; (a - x)**6000 ; x a
(10^100 + x) - 10^100 ; x ; x
x^2 - 2x + 1 - (x-1)^2 + 1e-40 x ; x/10**40 ; x
0.1x + 0.2x ; 0.3*x ; x
2^(x+1) ; 2*2**x ; x
4^x ; 2**(2*x) ; x
x^a x^b ; x**(a + b) ; x+ a b
sqrt(x - 1000) ; sqrt(4*x - 4000)/2 ; x
m/sqrt(1 - v²/c²) ; m*c/sqrt(c**2 - v**2) ; m:kg v:m/s c:m/s
sqrt(3 + 2sqrt(2)) ; 1 + sqrt(2) ; x
4arctan(1/5) - arctan(1/239) ; pi/4 ; x
18446744073709551616 ; 2**64 ; x
2½x ; 5*x/2 ; x
tanh(x) ; (exp(2*x) - 1)/(exp(2*x) + 1) ; x
x^2^3 ; x**8 ; x
--x ; x ; x
-ceil(-x) ; floor(x) ; x
1 - erf(x) ; erfc(x) ; x
log3(x) ; ln(x)/ln(3) ; x
1 - tanh(x)^2 ; 1/cosh(x)**2 ; x
cosh(10x)^2 - sinh(10x)^2 ; 1 ; x
1/(cosh(x) - sinh(x)) ; exp(x) ; x
(e^x + e^-x)^2 - (e^x - e^-x)^2 ; 4 ; x
asinh(sinh(x)) ; x ; x
atanh(tanh(x)) ; x ; x
1/(cosh(x) + sinh(x)) ; exp(-x) ; x
-x^2 ; 0 - x*x ; x
""")
UNEQUAL = table(r"""
3.14x ; pi*x ; x
3.141592653589793x ; pi*x ; x
0.333x ; x/3 ; x
0.33333333333333333333x ; x/3 ; x
x + 1e-30 ; x ; x
x + 10^(-200) ; x ; x
x + e^(-100) ; x ; x
x + 10^50 ; 2*x + 10**50 ; x
2e-40x ; x/10**40 ; x
1e-90 ; 0 ; x
0 ; exp(-x**2 - 1000) ; x
18446744073709551617 ; 2**64 ; x
e^(π√163) ; 262537412640768744 ; x
|x - 1000| ; 1000 - x ; x
|x + 123456789012| ; x + 123456789012 ; x
|a - b| ; a - b ; a:m b:m
sqrt(x) sqrt(y) ; sqrt(x*y) ; x y
2 ln x ; ln(x**2) ; x
arcsin(sin x) ; x ; x
arctan(tan x) ; x ; x+
sqrt(1 - cos^2 x) ; sin(x) ; x+
arctan x + arctan(1/x) ; pi/2 ; x
(x-a)^5999 ; (a - x)**5999 ; x a
1/0 ; x ; x
x + 0/(x - x) ; x ; x
sqrt(-1 - x^2) ; x ; x
9^9^9^9 ; x ; x
x + e^(e^(e^(e^x))) ; x ; x
x + sin(πx) ; x ; x
floor(x) ; x ; x
10^30 floor(1) - 10^30 + 2x ; x ; x
ceil(x) ; floor(x) ; x
|x| + (sin^2 x + cos^2 x - 1) ; x ; x
1 + tanh(x)^2 ; 1/cosh(x)**2 ; x
y ; x ; x y
ln V1 - ln V2 ; ln(V_2/V_1) ; V_1:m**3 V_2:m**3
3t ; 3*t**2 + 2*t ; t:s
""")
TWO_READINGS = table(r"""
a/bc ; a/b ; a/(b·c)
1/2x ; (1/2)·x ; 1/(2·x)
a/b(c + x) ; a/b ; a/(b·(c + x))
1/2 π x ; (1/2)·π ; 1/(2·π·x)
√2x ; √(2)·x ; √(2·x)
e^2x ; exp(2)·x ; exp(2·x)
e^-x/a ; exp(−x)/a ; exp(−x/a)
x^1/2 ; x^(1)/2 ; x^(1/2)
sin x/2 ; sin(x)/2 ; sin(x/2)
cos x a ; cos(x)·a ; cos(x·a)
log x ; ln(x) ; lg(x)
acos(x) ; a·cos(x) ; arccos(x)
2\frac{1}{2} ; 2·(1/2) ; 2 + 1/2
""")


@pytest.mark.parametrize(("typed", "expect", "declared"), EQUAL)
def test_equal(typed, expect, declared):
    assert verdict(typed, expect, declared) == "correct"
    for lang in ("en", "ru"):
        reading = read_formula(typed, symbols_of(declared), "en")
        assert verdict(reading.read_as(lang), expect, declared, lang) == "correct"
        assert to_mathml(reading.latex(lang)).startswith("<math")


@pytest.mark.parametrize(("typed", "expect", "declared"), UNEQUAL)
def test_unequal(typed, expect, declared):
    assert verdict(typed, expect, declared) == "wrong"


@pytest.mark.parametrize(("typed", "first", "second"), TWO_READINGS)
def test_both_readings_are_named(typed, first, second):
    reading = read_formula(typed, symbols_of("a b c x"), "en")
    assert reading.node is None
    assert first in reading.cause.en and second in reading.cause.en and reading.cause.ru


@pytest.mark.parametrize(
    "typed",
    [
        "x2",
        "2 3",
        "x +",
        "sin",
        "()",
        "|x",
        "x^2 = a",
        "x or a",
        "x, a",
        "x > 0",
        "±x",
        "x!",
        "X",
        "x_1",
        "=",
        "1e999",
        "(" * 40 + "x" + ")" * 40,
        "sin" * 30 + "x",
        "x+" * 101 + "x",
        "__import__('os')",
        "ax_1",
        "x" * 200,
        "arsh " * 11 + "x",
    ],
)
def test_unreadable(typed):
    reading = read_formula(typed, symbols_of("a x"), "en")
    assert reading.node is None and reading.cause.en and reading.cause.ru


def test_a_subscript_run_in_may_be_a_product():
    assert read_formula("Fx", symbols_of("F_x F x"), "en").node is None
    assert verdict("F_x + F x", "F_x + F*x", "F_x F x") == "correct"


@pytest.mark.parametrize(
    ("typed", "expect", "declared", "up_to", "wanted"),
    table("""
3e^x − 1,5x² + C ; 3*exp(x) - 3*x**2/2 ; x ; constant ; correct
ln|2x| + const ; ln(abs(x)) ; x ; constant ; correct
-2/(e^(2x) + 1) ; tanh(x) ; x ; constant ; correct
x + 10^40 ; x ; x ; constant ; correct
(e^x + 1)^2/2 ; exp(2*x)/2 + exp(x) ; x ; constant ; correct
ln(Cx) ; ln(x) ; x+ ; constant ; correct
-arctan(1/x) ; atan(x) ; x ; constant ; correct
-cos^2(ax)/(2a) ; sin(a*x)**2/(2*a) ; x a ; constant ; correct
at²/2 + C1 ; a*t**2/2 ; a:m/s**2 t:s ; constant ; correct
at + C ; a*t**2/2 ; a:m/s**2 t:s ; constant ; wrong_unit
ln(x) + C ; ln(abs(x)) ; x ; constant ; wrong
Cx ; x ; x ; constant ; wrong
x + 1e-20 x^2 ; x ; x ; constant ; wrong
C ; x ; x ; constant ; wrong
-3(x² - 1) ; x**2 - 1 ; x ; factor ; correct
ax - a ; x - 1 ; x a ; factor ; correct
x² + 1 ; x**2 - 1 ; x ; factor ; wrong
0 ; x**2 - 1 ; x ; factor ; wrong
sin²x + cos²x - 1 ; x ; x ; factor ; wrong
|x| ; x ; x ; factor ; wrong
"""),
)
def test_up_to(typed, expect, declared, up_to, wanted):
    assert verdict(typed, expect, declared, up_to=UpTo(up_to)) == wanted


@pytest.mark.parametrize(
    ("typed", "particular", "general"),
    table("""
-3x - 2 ; correct ; wrong
e^x − 3x − 2 ; correct ; wrong
y = Ae^x + Be^(−3x) − 3x − 2 ; correct ; correct
C1 e^(-x) sh(2x) + C₂e^(-x) ch(2x) - 3x - 2 ; correct ; correct
(C1 + C2)e^x - 3x - 2 ; correct ; wrong
C1e^x + C2e^(3x) - 3x - 2 ; wrong ; wrong
10^30 e^x ; wrong ; wrong
-3x - 2.000001 ; wrong ; wrong
0 ; wrong ; wrong
"""),
)
def test_solutions_of_a_differential_equation(typed, particular, general):
    residual = read_script_formula("y2 + 2*y1 - 3*y - 9*x", units_of("x y y1 y2"))
    equation = DifferentialEquation(residual, ("y", "y1", "y2"), "x", symbols_of("x"))
    reading = read_formula(typed, equation.symbols, "ru")
    assert judge_solution(reading, equation).verdict == particular
    key = read_script_formula("C1*exp(x) + C2*exp(-3*x) - 3*x - 2", units_of("x C1 C2"))
    family = Family(key, symbols_of("x C1 C2"), ("C1", "C2"), "x")
    assert judge_family(read_formula(typed, family.symbols, "ru"), family).verdict == general


def test_zero_is_no_answer_to_a_homogeneous_equation():
    equation = DifferentialEquation(
        read_script_formula("y2 + y", units_of("y y2")), ("y", "y1", "y2"), "x", symbols_of("x")
    )
    verdicts = [
        judge_solution(read_formula(typed, equation.symbols, "en"), equation).verdict for typed in ("0", "sin x")
    ]
    assert verdicts == ["wrong", "correct"]


def test_a_complex_formula():
    units = units_of("R:ohm omega:1/s C:F")
    key = FormulaKey(read_script_formula("R + 1/(1j*omega*C)", units), Symbols.of_units(units, is_complex=True))
    verdicts = [judge_formula(read_formula(f"R {sign} j/(ωC)", key.symbols, "en"), key).verdict for sign in "-+"]
    assert verdicts == ["correct", "wrong"]


def test_the_tree_is_the_authors_own():
    names = {"d_in": Name("d_in", parse_unit("m")), "h": Name("h", parse_unit("m")), **built_in_constants()}
    shown = Text(r"d_{\text{in}}", r"d_{\text{вн}}")
    symbols = Symbols([Symbol(names["d_in"], True, shown), Symbol(names["h"], True), Symbol(names["g"], True)])
    for typed in ("πd_вн²/4·√(2gh)", "pi dвн^2/4*sqrt(2 g h)", r"\frac{\pi d_{in}^2}{4}\sqrt{2gh}"):
        assert read_formula(typed, symbols, "ru").node == parse("pi*d_in**2/4*sqrt(2*g*h)", Scope(names))


def test_what_marking_asks_of_a_formula():
    def read(typed):
        return read_formula(typed, symbols_of("m:kg v:m/s"), "en")

    assert read("mv²/2").value_at({"m": 2.0, "v": 3.0}) == 9
    assert read("m/v").value_at({"m": 2.0, "v": 0.0}) is None
    assert [read(typed).is_constant() for typed in ("5", "5 + m - m", "v/v", "2m")] == [True, True, True, False]
    assert [read(typed).is_lone_symbol() for typed in ("m", "2m/2", "mv/v", "2m", "5")] == [True] * 3 + [False] * 2
    assert "cannot be added" in read("m + v").dimension_fault().en
    assert "Дж" in read("mv").dimension_fault(parse_unit("J").dimension).ru


@pytest.mark.parametrize(
    ("typed", "expect", "wanted"),
    table("""
y = Ae^x + Be^(−3x) − 3x − 2 ; C1*exp(-3*x) + C2*exp(x) - 3*x - 2 ; correct
(C1 + 1)e^x - C₂e^(−3x)/3 − 3x − 2 ; C1*exp(-3*x) + C2*exp(x) - 3*x - 2 ; correct
Ae^x + Be^(−3x) − 3x ; C1*exp(-3*x) + C2*exp(x) - 3*x - 2 ; wrong
Ae^x + Be^x − 3x − 2 ; C1*exp(-3*x) + C2*exp(x) - 3*x - 2 ; wrong
Ae^x − 3x − 2 ; C1*exp(-3*x) + C2*exp(x) - 3*x - 2 ; wrong
10^30(A sin 2x + B cos 2x) + x ; C1*sin(2*x) + C2*cos(2*x) ; wrong
A sin(2x + B) ; C1*sin(2*x) + C2*cos(2*x) ; correct
A sin(2.0001x + B) ; C1*sin(2*x) + C2*cos(2*x) ; wrong
A sin(√3 x) + B cos(√3 x) ; C1*sin(1.73205080757*x) + C2*cos(1.73205080757*x) ; correct
1/(x^2 + 2C) ; 1/(x**2 + C1) ; correct
1/(2x^2 + C) ; 1/(x**2 + C1) ; wrong
"""),
)
def test_a_family_of_functions(typed, expect, wanted):
    constants = [name for name in ("C1", "C2") if name in expect]
    declared = " ".join(["x", *constants])
    family = Family(read_script_formula(expect, units_of(declared)), symbols_of(declared), constants, "x")
    assert judge_family(read_formula(typed, family.symbols, "ru"), family).verdict == wanted


@pytest.mark.parametrize("up_to", UpTo)
def test_only_computed_numbers_have_an_allowance(up_to):
    node = read_script_formula("2*sin(0.866025403784*t) + 0.333333333333*t", units_of("t"))

    def passes(typed, **allowance):
        key = FormulaKey(node, symbols_of("t"), up_to, **allowance)
        return key.equals(read_formula(typed, key.symbols, "en").node)

    assert passes("2sin(t√3/2) + t/3") and not passes("2sin(0.866t) + 0.333t")
    assert passes("2sin(0.866t) + 0.333t", relative=0.005)
    assert not any(passes(typed, relative=0.005) for typed in ("2sin(0.9t) + t/3", "2sin(0.866t)", "0"))


@pytest.mark.parametrize(
    ("typed", "expect", "right"),
    [
        ("|x²−101x+2550|", "x**2 - 101*x + 2550", "wrong"),
        ("x²+101x+2550", "abs(x**2 + 101*x + 2550)", "wrong"),
        ("√((x²−101x+2550)²)", "x**2 - 101*x + 2550", "wrong"),
        ("sign(x²−101x+2550)", "1", "wrong"),
        ("max(x²+2550; 101x)", "x**2 + 2550", "wrong"),
        ("|x−50|·|x−51|", "abs(x**2 - 101*x + 2550)", "correct"),
        ("|x²−100x+2500|", "(x - 50)**2", "correct"),
        ("|x²−101x+2551|", "x**2 - 101*x + 2551", "correct"),
    ],
)
def test_a_piecewise_formula_is_tried_where_it_turns(typed, expect, right):
    assert verdict(typed, expect, "x") == right
