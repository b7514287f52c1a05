"""How the paper writes its objects, and how each function is written."""

# The letter, and what stands above it on the right. A trailing t on a name adds a tilde.
OBJECTS = {
    "Phi": (r"\Phi", ""),
    "E": (r"\hat{E}", ""),
    "A": ("A", ""),
    "C": ("C", ""),
    "K": (r"\mathcal{K}", ""),
    "K1": (r"\mathcal{K}", "1"),
    "Gamma": (r"\Gamma", ""),
    "Gamma1": (r"\Gamma", "1"),
    "I": ("I", ""),
    "I1": ("I", "1"),
    "H": ("H", ""),
    "H1": ("H", "1"),
    "H2": ("H", "2"),
    "H3": ("H", "3"),
    "monic": (r"\Phi", r"\mathrm{monic}"),
    "lead": (r"\Phi", r"\mathrm{lead}"),
}

# #1 is the first argument, #f1 the same bracketed as a factor, #b1 as the base of a power,
# and #* all the arguments. \left and \right are dropped where nothing is tall.
# A long formula may break within an argument that stands outside all braces.
CALLS = {
    "Abs": r"\left\lvert #1 \right\rvert",
    "norm": r"\left\lVert #1 \right\rVert",
    "ip": r"\left\langle #1, #2 \right\rangle",
    "re": r"\operatorname{Re}\left(#1\right)",
    "im": r"\operatorname{Im}\left(#1\right)",
    "exp": r"\exp\left(#1\right)",
    "sin": r"\sin\left(#1\right)",
    "cos": r"\cos\left(#1\right)",
    "log": r"\log\left(#1\right)",
    "det": r"\det\left(#1\right)",
    "trace": r"\operatorname{tr}\left(#1\right)",
    "CRootOf": r"\operatorname{root}_{#2}\left(#1\right)",
    "inv": "#b1^{-1}",
    "entry": r"\left(#1\right)_{#2,#3}",
    "sum": r"\sum_{#2=#3}^{#4} #f1",
    "eye": "I_{#1}",
    "J": "J_{#1}",
    "U": "U_{#1}",
    "U1": "U_{#1}^{1}",
    "zeros": "0_{#*}",
}

# The accent over one letter, and over more.
ACCENTS = {
    "conjugate": (r"\bar", r"\overline"),
    "rev": (r"\overleftarrow", r"\overleftarrow"),
}

# Calls that take an exponent without brackets.
CLOSED = {"Abs", "norm", "ip", "conjugate", "rev", "eye", "J", "U"}
