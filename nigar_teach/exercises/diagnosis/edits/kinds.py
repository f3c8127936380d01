"""The kinds of small slip, and what to say about each without giving the repair away."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Kind:
    """`rarity` orders the search. `advice` is for an edit that repairs the student's code, where
    {code} is the place. `slip` is for an edit that turns the worked solution into the student's,
    and `slip_name` is for that where `name` would say the opposite.
    """

    name: str
    rarity: float
    advice: str
    slip: str = ""
    slip_name: str = ""


BRACKETS = Kind(
    "brackets", 1, "Look at what the {what} in {code} applies to: check the brackets.",
    "brackets group the wrong terms",
)  # fmt: skip
OPENED = Kind(
    "brackets", 1.5, "Look at the brackets around {code}: do they hold the right terms?",
    "a pair of brackets is missing or misplaced",
)  # fmt: skip
REACH = Kind(
    "brackets", 1.5, "Look at what {what} applies to in {code}: which part belongs under it?",
    "{what} is applied to the wrong part",
)  # fmt: skip
INWARD = replace(REACH, rarity=1.1)  # in (w * x)**2, likelier than a missing root
OUTWARD = replace(REACH, rarity=2.1)
SIGN = Kind("sign", 1, "Look at the signs in {code}: one is reversed.", "a sign is reversed")
NEGATED = Kind("sign", 1.9, "Look at the sign of {code}.", "a sign is reversed")
OPERATOR = Kind(
    "wrong operator", 2, "Look at the {what} in {code}: the formula has another operation there.",
    "a {what} has become another operation",
)  # fmt: skip
CARET = Kind("^ for a power", 0, "In Python `^` is not a power. Look at {code}, and use `**`.")
FLOORED = Kind("whole-number division", 0.5, "The `//` in {code} throws the fraction away.")
ELEMENTWISE = Kind(
    "wrong product", 1.5,
    "Look at the product {code}: `*` multiplies entry by entry, and `@` also adds up.",
)  # fmt: skip
COMPARISON = Kind(
    "comparison", 1, "Look at the comparison {code}: which way should it go, and do ties count?",
    "a comparison goes the wrong way, or treats ties wrongly",
)  # fmt: skip
LOGIC = Kind("and or or", 1, "Look at how {code} joins its conditions: must both hold, or either?")
INVERTED = Kind(
    "upside down", 1.5, "Look at the fraction {code}: which part belongs on top?",
    "a fraction is upside down",
)  # fmt: skip
BACKWARDS = Kind(
    "sign", 1.5, "Look at the subtraction {code}: which is taken from which?",
    "a subtraction is the wrong way round",
)  # fmt: skip
NO_POWER = Kind(
    "missing power", 1.5, "Look at {code}: to what power does the formula raise it?",
)  # fmt: skip
POWER = Kind(
    "wrong power", 1.2, "Look at the power in {code}, and compare it with the formula.",
    "a power is wrong or missing",
)  # fmt: skip
NO_ROOT = Kind("missing root", 1.2, "Look at {code}: is that the quantity you need, or its square?")
NO_LOG = Kind("missing log", 1.5, "Look at {code}: do you need that quantity, or its logarithm?")
NO_ABS = Kind("missing absolute value", 2, "Look at {code}: what happens when it is negative?")
NO_TOTAL = Kind(
    "missing sum or mean", 2, "Look at {code}: it is still an array, where one number is needed."
)
NOT_CENTRED = Kind("not centred", 2.5, "Look at {code}: from where should it be measured?")
COMPLEMENT = Kind(
    "complement", 2.2, "Look at {code}: do you need that share, or what is left over?",
    "a share stands where its complement belongs",
)  # fmt: skip
EXTRA_CALL = Kind(
    "extra function", 0.7, "Look at the `{what}` in {code}: does the formula have it there?",
    "`{what}` is left out", "missing function",
)  # fmt: skip
FUNCTION = Kind(
    "wrong function", 0.8, "Look at `{what}` in {code}: it is not the function that is needed.",
    "`{new}` stands where another function belongs",
)  # fmt: skip
TOTAL = Kind(
    "sum or mean", 0.8, "Look at `{what}` in {code}: is a total wanted here, or an average?",
    "a sum and an average are confused",
)  # fmt: skip
COUNT = Kind(
    "length for count", 0.8, "Look at {code}: `{what}` counts every entry, whatever its value."
)
LOG_BASE = Kind(
    "base of the logarithm", 0.5, "Look at `{what}` in {code}: which base does the formula use?",
    "a logarithm has the wrong base",
)  # fmt: skip
SPREAD = Kind(
    "variance or sd", 0.8, "Look at {code}: is the variance needed, or the standard deviation?",
    "a variance and a standard deviation are confused",
)  # fmt: skip
DRAW = Kind("wrong random numbers", 0.8, "Look at {code}: which distribution does this step need?")
TAIL = Kind(
    "wrong tail", 0.8, "Look at `{what}` in {code}: which tail of the distribution is wanted?",
    "the wrong tail is used",
)  # fmt: skip
DIVISOR = Kind(
    "n or n - 1", 0.8, "Look at {code}: does it divide by n or by n - 1, and which is wanted?",
    "something is divided by n - 1 where n belongs, or the other way round",
)  # fmt: skip
TRUNCATED = Kind(
    "array of whole numbers", 0.5,
    "Look at {code}: made from whole numbers, this array cuts the decimals off what you put in it.",
)  # fmt: skip
OPTION = Kind("wrong option", 1, "Look at the option `{what}` in {code}: it changes the result.")
NAME = Kind(
    "wrong variable", 2, "Look at {code} in {whole}: another quantity belongs in that place.",
)  # fmt: skip
EXCHANGED = Kind(
    "variables swapped", 2.4, "Look at {what} in {code}: each stands in the other's place.",
    "{what} have changed places",
)  # fmt: skip
ORDER = Kind(
    "wrong order", 1.3, "Look at the order of the {what} in {code}.",
    "two {what} are in the wrong order",
)  # fmt: skip
CONSTANT = Kind(
    "wrong constant", 2, "Look at the number {code} in {whole}, and compare it with the formula.",
    "a constant is wrong",
)  # fmt: skip
FIXED = Kind("fixed number", 2.8, "Look at the number {code} in {whole}: it should not be fixed.")
SLICE = Kind(
    "wrong slice", 1, "Look at {code}: which entries does it pick, and which do you need?",
    "a slice picks the wrong entries",
)  # fmt: skip
NO_SLICE = Kind(
    "wrong slice", 1.6, "Look at {code} in {whole}: that is the whole array. Do you need all of it?"
)
INDEX = Kind("index off by one", 1, "Look at the index in {code}: it is off by one.")
RANGE = Kind("range off by one", 1, "Look at where {code} starts and stops: it is off by one.")
BY_ONE = Kind(
    "off by one", 2.3, "Look at {code} in {whole}: it is off by one.", "a count is off by one"
)
FACTOR = Kind(
    "constant factor", 2.8, "Look at {code}: it is off by a constant factor.",
    "a factor of 2 is out of place",
)  # fmt: skip
EXTRA = Kind(
    "extra term", 1.8, "Look at {code} in {whole}: does the formula have it there?",
    "a {what} is left out", "missing term",
)  # fmt: skip
MISSING = Kind(
    "missing term", 4, "Look at {code}: it is off by one {what}, which is missing or left over."
)
IN_LOOP = Kind(
    "inside the loop", 0.5, "Look at the indentation of {code}: it runs on every pass of the loop."
)
OUT_OF_LOOP = Kind(
    "outside the loop", 1.1, "Look at {code}: it is outside the loop, so it runs only once."
)
OVERWRITES = Kind(
    "overwrites or accumulates", 1, "Look at {code}: should it replace the old value, or add to it?"
)
POSITION = Kind(
    "picks by position", 1.4, "Look at {code}: it picks by position. Are those values in order?"
)
TERM_BY_TERM = Kind(
    "whole sum for its terms", 2,
    "Look at {code}: doing this to the whole is not the same as doing it to each part.",
    "an operation on the whole is mistaken for one on each part",
)  # fmt: skip
