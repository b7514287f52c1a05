"""Store what a release writes and offers: `python -m tests.released.record FOLDER`.

Run it once for a release, with that release installed. The stored files are never made again.
"""

import inspect
import json
import pickle
import sys
import zipfile
from pathlib import Path

import exactop as xo
from exactop.cli import main
from tests.released.observing import flags, numbers, run, signature
from tests.released.specimens import COEFFICIENTS, SPECIMENS

INPUTS = {
    "complex.json": {
        "moments": {"0,0": 4, "1,0": "1 + I", "0,1": "I/2", "1,1": "1/3", "-1,1": "1/5 - I"}
        | {"0,2": "1/4", "1,2": "I/7", "-1,2": 0}
    },
    "parameters.json": {"parameters": {"1,0": "3/5", "0,1": "I/3", "1,1": "1/4"}},
    "symbols.json": {"moments": {"0,0": 1, "1,0": "t", "2,0": "E/4 + a"}, "real_symbols": ["t"]},
    "root.json": {"moments": {"0,0": 1, "1,0": "sqrt(t)", "0,1": "t"}, "real_symbols": ["t"]},
    "balls.json": {"moments": {"0,0": "pi", "1,0": "1 + I"}},
    "singular.json": {"moments": {"0,0": 1, "1,0": "1/2", "2,0": "-1/2", "3,0": -1}},
    "indefinite.json": {"moments": {"0,0": 1, "1,0": "3/4", "2,0": 0}},
    "inadmissible.json": {"parameters": {"1,0": 2}},
    "obstructed.json": {"parameters": {"1,1": "4/5", "-1,1": "4/5"}},
    "undecided.json": {"moments": {"0,0": 1, "1,0": "cos(1)", "2,0": "cos(2)"}},
    "wrong.json": {"moments": {"0,0": "1/0"}},
}
COMMANDS = [
    *(f"check {name}" for name in INPUTS if name != "root.json"),
    "check root.json --level 1,0",
    "check balls.json --exact",
    "check complex.json --limit order=2",
    "polynomials complex.json",
    "polynomials complex.json --monic --digits 6",
    "polynomials indefinite.json",
    "coefficients complex.json",
    "coefficients complex.json --level 0,1",
    "parameters complex.json",
    "parameters complex.json --digits 12",
    "parameters symbols.json",
    "moments parameters.json",
    "moments symbols.json",
    "moments balls.json",
    "reflections complex.json --convention verblunsky",
    "reflections complex.json --convention levinson",
    "report complex.json",
    "report parameters.json --no-relations",
    "report singular.json",
    "extend complex.json --level 1,2",
    "extend complex.json --level 1,1 --choose 0",
    "extend obstructed.json --level 1,2",
    "extend root.json --level 1,1",
    "derive",
    "derive symbols.json",
    "derive --level 1,2 --extend",
    "derive --set u[1,0]=2",
    "derive --k-zero --show K",
    "derive --compare u[1,1]",
    "verify --only 3.28",
    "verify --only 3.28 --level 2,3",
    "verify --only 3.34 --as-printed",
    "verify --identity Gamma[n,m]==U(m)",
    "verify complex.json --only 3.46",
    "verify --identity A[n,m]@Gamma[n,m]==0",
    "stable 3-z-w",
    "stable 2-z-w",
    "stable 1-a*z",
    "factor 3+2*cos(theta)",
    "factor 1+2*cos(theta)",
    "factor 5+2*cos(theta)+2*cos(phi)",
]


# The members that the manual describes, for one specimen of each kind.
DOCUMENTED = {
    "scalar_rational": "conjugate real imag abs2 sqrt sign is_zero substitute rounded",
    "matrix": "from_rows identity zeros shape rows H T conj inv solve det is_zero map substitute "
    "rounded",
    "polynomial": "shape T reversed substitute coefficient terms rounded",
    "functional": "from_moments from_parameters from_matrix from_data from_measure generic degree "
    "moments known fallback C Ct inner ldl lower_cholesky upper_cholesky det positivity level "
    "parameters extend swapped substitute",
    "moments": "keys values items get known",
    "level": " ".join(f"{x} {x}t" for x in ("Phi", "monic", "pivots", "lead", "C", *COEFFICIENTS)),
    "parameters": "uhat keys values items get known",
    "positivity_definite": "verdict level rank witness value condition conditions provided reason "
    "known fallback status facts",
    "extension": "extendable moments discs witness value conditions known status",
    "disc": "centre radius",
    "derivation": "uhat conditions discs quadratics extension symbols holds_at coefficient "
    "k_vanishes compare known status",
    "formula": "at rounded",
    "derived_disc": "centre radius",
    "quadratic": "leading minimum",
    "k_zero": "equations solutions unsolved provided known",
    "comparison": "equal counterexample claimed derived reason known status",
    "verification": "holds known as_appendix status",
    "outcome": "holds known counterexample difference reason sampled seed",
    "matrix_polynomials": "from_matrix from_reflections moments C L R L_reversed R_reversed E A "
    "Ahat pair cholesky_factors det inverse solve left_minimum right_minimum "
    "is_centro_transpose_symmetric is_doubly_toeplitz",
    "pair": "raised lowered reflection",
    "minimum": "minimiser value",
    "kernel": "section",
    "stable": "stable zero reason known status facts",
    "factor": "factorable p reason residual point known status",
    "bernstein_szego": "holds geometric K p degree certificate extend known",
    "sum_of_squares": "p q a b holds known",
    "spectral_moments": "moments functional known",
    "outer_factor": "P definite residual known",
    "maximum_entropy": "factor inverse_weight weight stable matches determinant entropy moments "
    "entropy_integral known",
    "least_squares_inverse": "a error stability known",
    "verblunsky": "alpha",
    "levinson": "a e k",
}


def members(value, names):
    """Each member, with its signature if it is a method."""
    found = {name: getattr(value, name) for name in names.split()}
    return {name: signature(x) if inspect.isroutine(x) else None for name, x in found.items()}


def record(folder):
    folder.mkdir()
    answers, kinds = {}, {}
    with zipfile.ZipFile(folder / "pickles.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, (make, ask) in SPECIMENS.items():
            value = make()
            archive.writestr(f"{name}.new", pickle.dumps(value))
            answers[name] = numbers(ask(value))
            # Use fills caches, which are stored too.
            repr(value)
            archive.writestr(f"{name}.used", pickle.dumps(value))
            if name in DOCUMENTED:
                kinds[name] = members(value, DOCUMENTED[name])
    for name, content in INPUTS.items():
        (folder / name).write_text(json.dumps(content) + "\n")
    (folder / "written").mkdir()
    commands = {}
    for number, line in enumerate(COMMANDS):
        status, facts = run(line.split(), folder)
        commands[line] = {"status": status}
        if facts:
            path = folder / "written" / f"{number:02}_{line.split()[0]}.json"
            path.write_text(json.dumps(facts, indent=1) + "\n")
            commands[line]["file"] = path.name
            if {"moments", "parameters"} & set(facts):
                commands[line]["moments"] = numbers(xo.read_functional(path).moments)
    public = {name: getattr(xo, name) for name in xo.__all__}
    interface = {
        "functions": {name: signature(x) for name, x in public.items() if inspect.isfunction(x)},
        "classes": {
            name: [base.__name__ for base in x.__mro__ if base.__module__ == "builtins"]
            for name, x in public.items()
            if inspect.isclass(x)
        },
        "members": kinds,
        "flags": {name: flags(main.get_command(None, name)) for name in main.list_commands(None)},
        "commands": commands,
        "answers": answers,
    }
    lines = (
        f'"{part}": {{\n'
        + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in rows.items())
        for part, rows in interface.items()
    )
    (folder / "interface.json").write_text("{" + "\n},\n".join(lines) + "\n}}\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
