"""What an exception means, in the lessons' terms, and the line that raised it."""

import ast
import re
import traceback
from itertools import pairwise
from typing import Any

from nigar_teach.exercises.diagnosis.findings import Finding, Place
from nigar_teach.exercises.limits import TooLarge, TooLong
from nigar_teach.exercises.source_code import definition, is_own, own_function
from nigar_teach.exercises.values import size_in_words

_ONE_NUMBER = "only .*(arrays? can be converted|0-dimensional)|must be real number, not"
# A pattern for "Type: message", one for the line of code, the slip's name, and what to say.
_MEANINGS = [
    ("xor|for \\^", "", "^ for a power", "In Python `^` is not a power. Write powers with `**`."),
    ("truth value of a", "", "array as a condition",
     "Your code asks whether a whole array is true. `if`, `and`, `or`, `max` and `a < x < b` take "
     "one value at a time: for arrays use np.where and (a < x) & (x < b)."),
    ("TypeError.*'[\\w.]*(ufunc|function|method|Dispatcher)'(?! object is not sub)",
     "", "function not called",
     "{code} computes with a function itself, not with its result. A function needs brackets "
     "after its name, with its argument inside."),
    ("(ufunc|function|method|Dispatcher)' object is not subscriptable", "", "square brackets",
     "{code} puts square brackets after a function. A call takes round ones."),
    ("'(?:numpy\\.)?(float|int|ndarray|tuple|list)\\w*' object is not callable", "", "value called",
     "{code} calls a value as if it were a function. Is a `*` missing before the bracket, or do "
     "you want square brackets, or none?"),
    (_ONE_NUMBER, "math\\.", "math on an array",
     "The functions of `math` take one number, and {code} gives one a whole array. NumPy's "
     "function of the same name works on every entry."),
    (f"{_ONE_NUMBER}|setting an array element with a sequence", "", "array for a number",
     "{code} has a whole array where one number is needed. Is an index or a sum missing?"),
    ("UnboundLocalError.*?'(\\w+)'", "", "undefined name",
     "`{0}` is used before it has a value. Is it set only further down, or only in a loop or "
     "branch that may not run?"),
    ("NameError.*?'(\\w+)'", "", "undefined name",
     "`{0}` has no value when this line runs. Check its spelling, and that it is an argument, "
     "or is computed or imported before it is used."),
    ("IndexError.*(out of bounds|out of range)", "", "index out of range",
     "{code} asks for an entry that is not there. Positions run from 0 to the length less one, "
     "and a list grows only by `append`."),
    ("only integers|indices must be|interpreted as an integer", "", "not a whole number",
     "{code} needs a whole number, as a position or a count, and is given something else."),
    ("invalid index to scalar|'(numpy\\.)?(float|int)\\w*' object (is not (subs|iter)|has no len)"
     "|too many indices|len.. of unsized|unpack non-iterable (numpy|float|int)",
     "", "number for an array",
     "{code} treats a single number as if it held several values."),
    ("(too many|not enough) values to unpack|cannot unpack", "", "unpacking",
     "The number of names left of `=` is not the number of values on its right."),
    ("can't multiply sequence|concatenate list|operand.*'(list|tuple|range)'",
     "", "list for an array",
     "{code} does arithmetic on a plain list or tuple. That works entry by entry only on a NumPy "
     "array."),
    ("'NoneType'", "", "no value",
     "{code} uses a value that is None. Does a helper lack its `return`, or did you keep the "
     "result of `append`?"),
    ("'(\\w+\\.)?(\\w+)' (?:object )?has no attribute '(\\w+)'", "", "no such attribute",
     "{code} asks for `{2}`, which `{1}` does not have.{advice}"),
    ("missing \\d+ required|positional arguments? but|unexpected keyword|takes .*arguments?", "",
     "wrong arguments", "{code} is not given the arguments that it takes: {message}."),
    ("ZeroDivisionError", "", "division by zero", "{code} divides by zero."),
    ("RecursionError", "", "endless recursion", "Your function calls itself without end."),
    ("FrozenInstanceError", "", "changes the model",
     "A model cannot be changed. Build a new one with nt.NIGAR(rho, nt.NIG(...))."),
]  # fmt: skip
_SHAPE = re.compile(r"\((\d+,(?: ?\d+,?)*)\)")


def meaning(error: BaseException) -> Finding:
    """The cause if it is known; if not, the error as it is, named "raises"."""
    stack = traceback.extract_tb(error.__traceback__)
    own = [Place.running(frame) for frame in stack if is_own(frame.filename)]
    places = [place for place in own if place][-1:]
    code, line = (places[0].quoted, places[0].line) if places else ("your code", "")
    message = " ".join(str(error).split())
    if isinstance(error, MemoryError | TooLarge):
        text = (
            "Your code needs far more memory than the task does, so it was stopped. Does a list "
            "grow without end, or do two long arrays make a table of every pair?"
        )
        return Finding("too much memory", text, places)
    if isinstance(error, TooLong):
        text = (
            "Your code did not finish, so it was stopped. Can its loop's stopping rule ever be "
            "met, or does the loop add to the list that it runs over?"
        )
        return Finding("endless loop", text, places)
    if lengths := _lengths(message):
        text = f"{code} combines arrays of different lengths, {lengths[0]} and {lengths[1]}."
        if abs(lengths[0] - lengths[1]) == 1 and re.search(
            r"\[1:|:-1\]|\by\b|diff|resid", line or "y"
        ):
            text += " A series has one value more than it has residuals, todays or yesterdays."
        return Finding("lengths differ", _capital(text), places)
    if _is_symbolic(error, message):
        text = f"{code} mixes SymPy with numbers. Use NumPy's functions here, and no symbols."
        return Finding("SymPy in numerical code", _capital(text), places)
    for pattern, in_line, name, text in _MEANINGS:
        found = re.search(pattern, f"{type(error).__name__}: {message}")
        if found and re.search(in_line, line or "math."):
            noise = "'NIGAR'" in message and hasattr(getattr(error, "obj", 0), "noise")
            on_noise = noise and hasattr(error.obj.noise, error.name)  # type: ignore[attr-defined]
            advice = " It belongs to the model's `noise`." * on_noise
            said = text.format(*found.groups(), code=code, message=message, advice=advice)
            return Finding(name, _capital(said), places)
    plain = _SHAPE.sub(lambda m: size_in_words(tuple(map(int, re.findall(r"\d+", m[1])))), message)
    return Finding("raises", f"Your code raised {type(error).__name__}: {plain}", places)


def misused(error: BaseException, trusted: set[str]) -> Finding | None:
    """An error inside a helper that is known to be right is the fault of its call."""
    own = [frame for frame in traceback.extract_tb(error.__traceback__) if is_own(frame.filename)]
    for caller, helper in pairwise(own):
        if helper.name in trusted and (call := Place.running(caller)):
            text = f"`{helper.name}` is right, but fails on what {call.quoted} gives it."
            if _lengths(str(error)):
                text += " An array there has the wrong length, or stands where one number belongs."
            return None if isinstance(error, TooLong) else Finding("helper misused", text, [call])
    return None


def no_return(answer: Any) -> Finding | None:
    function = own_function(answer)
    node = definition(function) if function else None
    if not isinstance(node, ast.FunctionDef):
        return None
    returns = [n for n in ast.walk(node) if isinstance(n, ast.Return) and n.value]
    text = "Your function ends without a `return`, so it gives nothing back."
    if returns:
        text = "Your function returns nothing: its `return` is not reached, or hands back None."
    elif "print(" in ast.unparse(node.body[-1]):
        text += " Printing a value only shows it."
    return Finding("no return", text, [Place.of((returns or node.body)[-1])])


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


def _lengths(message: str) -> tuple[int, int] | None:
    patterns = (
        r"shapes? \((\d+),\) ?(?:and |into shape )?\((\d+),\)|size (\d+) is different from (\d+)"
    )
    found = re.search(rf"{patterns}|has size (\d+) and .* has size (\d+)", message)
    first, second = [int(n) for n in found.groups() if n] if found else (0, 0)
    return (first, second) if first != second else None


def _is_symbolic(error: BaseException, message: str) -> bool:
    frames = traceback.walk_tb(error.__traceback__)
    inside = any(f.f_globals.get("__name__", "").startswith("sympy") for f, _ in frames)
    return inside or bool(re.search(r"type (Symbol|Add|Mul|Pow|Float)\b|ImmutableDense", message))
