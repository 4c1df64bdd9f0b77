"""Checking a lesson's LaTeX. Only commands that set mathematics pass: none that links, loads or defines."""

import re

from relia_core.errors import ReliaError, did_you_mean

LONGEST = 2000  # characters in one formula
_DEEPEST = 20
_GREEK = """
alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho
varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi
Psi Omega
"""
_FUNCTIONS = """
exp ln log lg min max sup inf lim liminf limsup arg argmax argmin det dim deg gcd Pr sin cos tan cot sec csc
sinh cosh tanh arcsin arccos arctan operatorname mod bmod pmod sum prod int iint iiint oint bigcup bigcap
bigvee bigwedge limits nolimits frac dfrac tfrac cfrac over binom dbinom tbinom choose sqrt substack
"""
_SIGNS = """
cdot times div pm mp ast star circ bullet oplus otimes cap cup setminus wedge vee land lor neg lnot le leq ge
geq leqslant geqslant lt gt ne neq ll gg approx sim simeq cong equiv propto doteq triangleq coloneqq lesssim
gtrsim prec succ in notin ni subset subseteq supset supseteq mid nmid parallel perp not to gets mapsto
rightarrow leftarrow leftrightarrow Rightarrow Leftarrow Leftrightarrow longrightarrow longleftarrow
Longrightarrow Longleftarrow Longleftrightarrow rightleftharpoons xrightarrow xleftarrow implies impliedby iff
uparrow downarrow nearrow searrow infty partial nabla forall exists emptyset varnothing ell hbar prime degree
top bot dagger checkmark square blacksquare therefore because dots ldots cdots vdots ddots dotsb dotsc colon
backslash
"""
_LAYOUT = """
left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr langle rangle lfloor rfloor
lceil rceil lbrace rbrace lbrack rbrack vert Vert lvert rvert lVert rVert hat widehat bar overline underline
tilde widetilde vec dot ddot check overbrace underbrace overset underset stackrel boxed cancel text textbf
textit textrm texttt mathrm mathbf mathit mathsf mathtt mathcal mathbb mathscr mathfrak boldsymbol bm rm bf it
displaystyle textstyle scriptstyle quad qquad enspace thinspace phantom hphantom vphantom mathstrut mathop
mathrel mathbin allowbreak tag begin end hline
"""
COMMANDS = frozenset(f"{_GREEK} {_FUNCTIONS} {_SIGNS} {_LAYOUT}".split())
ENVIRONMENTS = ("aligned", "gathered", "cases", "dcases", "array", "matrix", "pmatrix", "bmatrix", "vmatrix")
_SYMBOLS = frozenset(",;:! \\{}|%&#_")  # which may follow a backslash
_PIECE = re.compile(r"\\(begin|end) *\{([^{}]*)\}|\\([A-Za-z]+|.?)|[{}$%#&`]")
_BARE = {
    "$": "A formula cannot hold a dollar sign. Close the formula first, or write the currency in words.",
    "%": r"In a formula, % would hide the rest of the line. Write \% for per cent.",
    "#": r"In a formula, write \# for #.",
    "&": r"In a formula, & belongs inside \begin{aligned} … \end{aligned}. Write \& for the sign itself.",
    "`": "A formula cannot hold a backquote. Remove it.",
}


def checked_latex(text: str) -> str:
    r"""Return a formula on one line, or say what is wrong with it.

    >>> print(checked_latex("R(t) =\n e^{-\\lambda t}"))
    R(t) = e^{-\lambda t}
    """
    text = " ".join(text.split())
    if not 0 < len(text) <= LONGEST:
        raise ReliaError(f"A formula must have 1 to {LONGEST:,} characters. This one has {len(text):,}.")
    awaited: list[str] = []  # what must close each thing that is open
    for piece in _PIECE.finditer(text):
        whole, edge, environment, command = piece[0], *piece.groups()
        if edge and environment not in ENVIRONMENTS:
            raise ReliaError(
                f"A formula cannot use '{environment:.30}'. Use one of {', '.join(ENVIRONMENTS)}."
            )
        if command is not None:
            _check_command(command)
        if whole in _BARE and not (whole == "&" and awaited and awaited[-1].startswith(r"\end")):
            raise ReliaError(_BARE[whole])
        if edge == "begin" or whole in ("{", r"\left"):
            awaited.append(rf"\end{{{environment}}}" if edge else "}" if whole == "{" else r"\right")
        elif edge or whole in ("}", r"\right"):
            closer = rf"\end{{{environment}}}" if edge else whole
            if not awaited:
                raise ReliaError(f"The formula has a {closer} that closes nothing. Remove it, or open it.")
            if (due := awaited.pop()) != closer:
                raise ReliaError(f"The formula has {closer} where {due} is due. Close the inner part first.")
        if len(awaited) > _DEEPEST:
            raise ReliaError(f"The formula is nested more than {_DEEPEST} deep. Write it in several steps.")
    if awaited:
        raise ReliaError(f"The formula lacks a closing {awaited[-1]}. Add it.")
    if re.search(r"(?<!\\)[_^] *($|[}^_])", text):
        raise ReliaError("The formula has a ^ or _ with nothing after it. Complete it, as in t^2 or t_0.")
    return text


def _check_command(command: str) -> None:
    if command == "$":
        raise ReliaError(_BARE["$"])
    if command in ("begin", "end"):
        raise ReliaError(rf"\{command} needs a name in braces, as in \{command}{{aligned}}.")
    if command not in COMMANDS and command not in _SYMBOLS:
        hint = did_you_mean(command[:30], sorted(COMMANDS))
        raise ReliaError(
            rf"A formula cannot use \{command:.30}.{hint} Use only commands that set mathematics: "
            "links, images, colours and macros are not allowed."
        )
