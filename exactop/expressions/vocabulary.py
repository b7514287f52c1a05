"""The names that mean something in a typed value. Every other name is a symbol."""

_OWN_FUNCTIONS = ("sqrt", "conjugate", "Abs", "re", "im", "exp", "sin", "cos", "CRootOf")

# Other tools' spellings are functions only in front of a bracket.
FUNCTIONS = {
    **{name: name for name in _OWN_FUNCTIONS},
    "Sqrt": "sqrt",
    "Conjugate": "conjugate",
    "Re": "re",
    "Im": "im",
    "Exp": "exp",
    "Sin": "sin",
    "Cos": "cos",
    "conj": "conjugate",
    "abs": "Abs",
    "real": "re",
    "imag": "im",
}
# A formula for moments has these too, each with the numbers of arguments that it takes.
FORMULA_FUNCTIONS = {
    "sum": (4,),
    "prod": (4,),
    "factorial": (1,),
    "binomial": (2,),
    "rf": (2,),
    "delta": (1, 2),
    "min": (2,),
    "max": (2,),
}
FORMULA_SPELLINGS = {
    **{name: name for name in FORMULA_FUNCTIONS},
    "RisingFactorial": "rf",
    "Pochhammer": "rf",
    "pochhammer": "rf",
    "KroneckerDelta": "delta",
    "Factorial": "factorial",
    "Binomial": "binomial",
    "Min": "min",
    "Max": "max",
}
CONSTANTS = {"I": "I", "i": "I", "j": "I", "pi": "pi", "Pi": "pi"}
NOT_FINITE = {"nan", "inf", "infinity", "oo", "zoo", "indeterminate", "complexinfinity"}
RESERVED = {*_OWN_FUNCTIONS, *CONSTANTS}

# z(1 + w) is a product. With any other name it could be meant as a function.
NEVER_CALLED = {"z", "w", *CONSTANTS}
UNSUPPORTED_FUNCTIONS = {"log", "ln", "tan", "cot", "sinh", "cosh", "tanh", "asin", "acos", "atan"}


def unknown_function(name: str, in_formula: bool = False) -> str:
    known = (*_OWN_FUNCTIONS, *(FORMULA_FUNCTIONS if in_formula else ()))
    return (
        f"there is no function {name}. For a product write {name}*(...). "
        f"The functions are {', '.join(known)}"
    )


def is_plain_symbol(name: str) -> bool:
    """Whether `name`, typed as it is, reads back as that symbol."""
    return (
        name.isascii()
        and name.isidentifier()
        and name[0] != "_"
        and name not in RESERVED
        and name.lower() not in NOT_FINITE
    )
